//! Compiles the library's resources in.

fn main() {
    // docs.rs may lack GLib's tools, and runs none of the code.
    println!("cargo::rerun-if-env-changed=DOCS_RS");
    if let (Some(_), Some(folder)) = (std::env::var_os("DOCS_RS"), std::env::var_os("OUT_DIR")) {
        return std::fs::write(std::path::Path::new(&folder).join("library.gresource"), "")
            .unwrap();
    }
    glib_build_tools::compile_resources(
        &["resources", "ui"],
        "resources/library.gresource.xml",
        "library.gresource",
    );
}
