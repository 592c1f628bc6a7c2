"""A language server that does what a test tells it, and logs what it is sent.

Its arguments are the path of the log, and its script as JSON.
"""

import json
import os
import re
import signal
import sys
import time

log, script = open(sys.argv[1], "a", buffering=1), json.loads(sys.argv[2])
encoding = script.get("encoding", "utf-16")
codec, unit = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}[
    encoding
]
text, held = "", []
sections = script.get("sections", [{}, {}])


def write(data):
    sys.stdout.buffer.write(data)
    sys.stdout.buffer.flush()


def send(**message):
    body = json.dumps(message).encode().replace(b"HALF", b"\\ud83d").replace(b'"BROKEN"', b"{,")
    write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))


def offset(position):
    start = [0, *(end.end() for end in re.finditer("\r\n|\r|\n", text))][position["line"]]
    return start + len(text[start:].encode(codec)[: position["character"] * unit].decode(codec))


def answer(request, result):
    """An answer that the script holds back waits for the signal SIGUSR1."""
    is_overtaken = script.get("overtaken") == request["method"] and script.pop("overtaken")
    outcome = {"error": {"code": -32801, "message": "x"}} if is_overtaken else {"result": result}
    held.append({"id": request["id"]} | outcome)
    if request["method"] != script.get("hold"):
        send(**held.pop())


def signatures(before):
    """Those of the innermost open call that the script knows."""
    while (shorter := re.sub(r"\([^()]*\)|\[[^\[\]]*\]", "", before)) != before:
        before = shorter
    call = re.search(r"(\w*)\(([^(]*)$", before)
    known = call and script["signatures"].get(call[1])
    return known and {"signatures": known, "activeParameter": call[2].split("[")[0].count(",")}


def release(*_):
    while held:
        send(**held.pop(0))


signal.signal(signal.SIGUSR1, release)
print("pid", os.getpid(), file=log)
print("colour", os.environ.get("COLOUR"), file=log)
while header := sys.stdin.buffer.readline():
    sys.stdin.buffer.readline()
    message = json.loads(sys.stdin.buffer.read(int(header.split()[1])))
    method, params = message.get("method"), message.get("params")
    if method and script.get("log all"):
        print("heard", method, json.dumps(params), file=log)
    if method and method == script.get("fail at"):
        write(script.get("output", "").encode())
        time.sleep(script.get("sleep", 0))
        sys.exit(script.get("last words", "out of luck"))
    if method == "initialize":
        print("noise " * 50000, file=sys.stderr)
        send(id="question", method="workspace/configuration", params={"items": sections})
        completion = {"triggerCharacters": [".", ":"], "resolveProvider": "resolved" in script}
        capabilities = {"completionProvider": completion, "positionEncoding": encoding}
        capabilities |= script.get("capabilities", {})
        answer(
            message, {"capabilities": capabilities | {"textDocumentSync": script.get("sync", 2)}}
        )
    elif method == "textDocument/didOpen":
        text = params["textDocument"]["text"]
    elif method == "textDocument/didChange":
        for change in params["contentChanges"]:
            ends = [offset(change["range"][it]) for it in ("start", "end") if "range" in change]
            start, end = ends or (0, len(text))
            text = text[:start] + change["text"] + text[end:]
    elif method == "textDocument/completion":
        at = offset(params["position"])
        marked = (text[:at] + "‸" + text[at:]).encode().hex()
        print("asked", params["context"]["triggerKind"], marked, file=log)
        answer(message, script["first"].pop() if script.get("first") else script.get("list"))
    elif method == "textDocument/signatureHelp":
        kept = params["context"].get("activeSignatureHelp", {}).get("signatures", [])
        print("signature", params["context"]["triggerKind"], len(kept), file=log)
        answer(message, signatures(text[: offset(params["position"])]))
    elif method == "completionItem/resolve":
        print("resolve", json.dumps(params.get("data")), file=log)
        answer(message, params | script["resolved"])
    else:
        print(method or f"answered {json.dumps(message['result'])}", file=log)
        if method == "shutdown":
            answer(message, None)
        elif method == "exit":
            break
