//! Compiles the library's resources in.

fn main() {
    glib_build_tools::compile_resources(
        &["resources", "ui"],
        "resources/library.gresource.xml",
        "library.gresource",
    );
}
