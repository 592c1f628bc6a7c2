"""What the build scripts say and do on a machine that lacks something."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def run(*command, **variables):
    environment = {name: value for name, value in (os.environ | variables).items() if value}
    return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=60)


class SettingUp(unittest.TestCase):
    def setUp(self):
        self.scratch = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def path_without(self, program):
        """A value for PATH that has every program but this one."""
        folder = self.scratch / f"without-{program}"
        folder.mkdir()
        folders = [Path(it) for it in os.environ["PATH"].split(":") if os.path.isdir(it)]
        programs = {it.name: it for other in reversed(folders) for it in other.iterdir()}
        for name in programs.keys() - {program}:
            (folder / name).symlink_to(programs[name])
        return str(folder)

    def test_the_demo_script_misses_the_display_before_it_builds(self):
        displays = {"DISPLAY": "", "WAYLAND_DISPLAY": "", "BROADWAY_DISPLAY": ""}
        result = run(ROOT / "scripts/demo", PATH=self.path_without("cargo"), **displays)
        self.assertEqual(result.returncode, 1)
        self.assertIn("needs a display", result.stderr)

    def test_meson_names_the_option_for_a_missing_tool(self):
        for program, option in [("gi-docgen", "-Ddocs=false"), ("vapigen", "-Dvapi=false")]:
            with self.subTest(program):
                path, setup = self.path_without(program), ["meson", "setup", self.scratch / program]
                self.assertIn(option, run(*setup, ROOT, PATH=path).stdout)
                self.assertEqual(run(*setup, ROOT, option, PATH=path).returncode, 0)

    def test_meson_finds_what_a_wrapper_builds_for_its_own_target(self):
        (self.scratch / "src").mkdir()
        (self.scratch / "src/main.rs").write_text("fn main() {}")
        manifest, wrapper = self.scratch / "Cargo.toml", self.scratch / "wrapper"
        manifest.write_text('[package]\nname = "tiny"\nedition = "2024"\n')
        run("cargo", "generate-lockfile", "--manifest-path", manifest)
        wrapper.write_text('#!/bin/sh\necho Hi; cargo "$@" --target "$(rustc --print host-tuple)"')
        wrapper.chmod(0o755)
        options = dict(cargo=wrapper, manifest=manifest, folder=self.scratch / "cargo")
        options |= dict(profile="release", localedir="/", output=self.scratch / "tiny")
        arguments = [f"--{name}={value}" for name, value in options.items()]
        result = run(ROOT / "build-aux/cargo_build.py", *arguments, "--debug-information")
        self.assertTrue((self.scratch / "tiny").is_file(), result.stderr)
        self.assertIn(b"src/main.rs", (self.scratch / "tiny").read_bytes())

    def test_every_file_has_the_same_version(self):
        header = (ROOT / "capi/include/autocomplete-version.h").read_text()
        version = ".".join(re.findall(r"#define \w+_VERSION \((\d+)\)", header))
        for file in ["meson.build", "Cargo.toml", "capi/Cargo.toml"]:
            first = re.search(
                r"""^ *version(?::| =) ['"](.*)['"]""", (ROOT / file).read_text(), re.M
            )
            self.assertEqual(first[1], version, file)


if __name__ == "__main__":
    unittest.main(verbosity=2)
