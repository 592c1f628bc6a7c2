//! Compiles the demo's resources in, and its translations for running it uninstalled.

use std::{env, fs, path::Path, process::Command};

fn main() {
    glib_build_tools::compile_resources(&["."], "data/demo.gresource.xml", "demo.gresource");

    println!("cargo::rerun-if-changed=../po");
    let locales = Path::new(&env::var_os("OUT_DIR").unwrap()).join("locale");
    for (domain, folder) in [("gtk-autocomplete", "../po"), ("gtk-autocomplete-demo", "../po/demo")]
    {
        for language in fs::read_to_string(format!("{folder}/LINGUAS")).unwrap().split_whitespace()
        {
            let messages = locales.join(language).join("LC_MESSAGES");
            fs::create_dir_all(&messages).unwrap();
            let status = Command::new("msgfmt")
                .arg(format!("{folder}/{language}.po"))
                .arg("--output-file")
                .arg(messages.join(format!("{domain}.mo")))
                .status();
            assert!(status.expect("msgfmt, from gettext, is needed").success());
        }
    }
}
