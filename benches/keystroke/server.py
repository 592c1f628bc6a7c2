"""A language server that answers every completion request with the contents of one file.

If that says "stop reading", it asks for whole texts and then reads nothing more.
"""

import json
import signal
import sys
from pathlib import Path

results = {
    "initialize": b'{"capabilities": {"completionProvider": {}, "textDocumentSync": 2}}',
    "textDocument/completion": Path(sys.argv[1]).read_bytes(),
}
stops = results["textDocument/completion"] == b'"stop reading"'
if stops:
    results["initialize"] = results["initialize"].replace(b"2", b"1")
while header := sys.stdin.buffer.readline():
    message = json.loads(sys.stdin.buffer.read(int(header.split()[1]) + 2))
    if "id" in message:
        result = results.get(message["method"], b"null")
        body = b'{"id": %d, "result": %s}' % (message["id"], result)
        sys.stdout.buffer.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        sys.stdout.buffer.flush()
        if stops:
            signal.pause()
