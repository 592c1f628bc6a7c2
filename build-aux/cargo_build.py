#!/usr/bin/env python3
"""Runs cargo for meson, and copies the one file that it builds.

For a static library it also writes the arguments that the linker needs beside it.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
NATIVE_LIBRARIES = "native-static-libs:"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ["cargo", "manifest", "folder", "profile", "localedir", "output"]:
        parser.add_argument(f"--{name}", required=True)
    parser.add_argument("--link-arguments", help="the file to write them to")
    parser.add_argument("--features", default="")
    parser.add_argument("--debug-information", action="store_true")
    parser.add_argument("--env", action="append", default=[], help="NAME=value, unless it is set")
    parser.add_argument("--target", help="for a cross build, unless rustc's command names one")
    parser.add_argument("--linker", help="for a cross build")
    parser.add_argument("--pkg-config")
    parser.add_argument("--rustc", nargs=argparse.REMAINDER, help="its command, which comes last")
    return parser.parse_args()


def target_of(options: argparse.Namespace) -> str | None:
    words = [part for word in options.rustc or [] for part in word.split("=")]
    named = words[words.index("--target") + 1] if "--target" in words else options.target
    return str(named) if named else None


def settings_for(options: argparse.Namespace) -> dict[str, object]:
    """Cargo reads its own settings from the folder that it runs in, so they are passed to it."""
    settings: dict[str, object] = {}
    if (ROOT / "vendor").is_dir():
        settings["net.offline"] = True
        settings["source.crates-io.replace-with"] = "shipped"
        settings["source.shipped.directory"] = str(ROOT / "vendor")
    if options.debug_information:
        settings[f"profile.{options.profile}.debug"] = True
    if target := target_of(options):
        settings["build.target"] = target
        if options.linker:
            settings[f"target.{target}.linker"] = options.linker
    return settings


def command_for(options: argparse.Namespace) -> list[str]:
    command = [options.cargo, "rustc" if options.link_arguments else "build"]
    command += ["--manifest-path", options.manifest, "--target-dir", options.folder]
    command += ["--profile", options.profile, "--message-format", "json"]
    command += ["--no-default-features", "--features", options.features]
    for name, value in settings_for(options).items():
        command += ["--config", f"{name}={json.dumps(value, ensure_ascii=False)}"]
    # Cargo then writes nothing into the source tree. Packagers delete these to use their own crates.
    if (ROOT / "Cargo.lock").exists() and (ROOT / "capi/Cargo.lock").exists():
        command.append("--locked")
    return command + (["--", "--print", "native-static-libs"] if options.link_arguments else [])


def environment_for(options: argparse.Namespace) -> dict[str, str]:
    defaults = dict(pair.split("=", 1) for pair in options.env)
    defaults["PKG_CONFIG"] = options.pkg_config
    defaults["RUSTC"] = options.rustc and options.rustc[0]
    environment = {name: value for name, value in defaults.items() if value} | dict(os.environ)
    environment |= {"GTK_AUTOCOMPLETE_LOCALEDIR": options.localedir, "PKG_CONFIG_ALLOW_CROSS": "1"}
    return environment


def main() -> int:
    options = parse_arguments()
    built, folders, libraries = "", [], []
    command, environment = command_for(options), environment_for(options)
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE) as cargo:
        # A packager's wrapper may print lines of its own.
        for note in (json.loads(line) for line in cargo.stdout or [] if line.startswith(b"{")):
            if note["reason"] == "compiler-artifact":
                # Only cargo knows the folder, since a wrapper may have named a target.
                if Path(note["manifest_path"]).samefile(options.manifest):
                    built = note["executable"] or note["filenames"][0]
            elif note["reason"] == "build-script-executed":
                folders += ["-L" + path.removeprefix("native=") for path in note["linked_paths"]]
            elif note["reason"] == "compiler-message":
                message = note["message"]
                if message["message"].startswith(NATIVE_LIBRARIES):
                    libraries = message["message"].removeprefix(NATIVE_LIBRARIES).split()
                elif message["level"] != "note":
                    print(message["rendered"], file=sys.stderr)
    if cargo.returncode == 0:
        # Keeping the time spares meson a new link when nothing has changed.
        shutil.copy2(built, options.output)
        if options.link_arguments:
            quoted = (
                json.dumps(it, ensure_ascii=False) for it in [*dict.fromkeys(folders), *libraries]
            )
            Path(options.link_arguments).write_text("\n".join(quoted), encoding="utf-8")
            shutil.copystat(built, options.link_arguments)
    return cargo.returncode


if __name__ == "__main__":
    sys.exit(main())
