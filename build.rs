//! Compiles the part of `fortran-shim/` that belongs in libpoldis.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

fn run(command: &mut Command, mend: &str) {
    match command.status() {
        Ok(status) if status.success() => {}
        Ok(status) => panic!("{command:?} failed: {status}"),
        Err(error) => panic!(
            "{:?} cannot be run ({error}). {mend}",
            command.get_program()
        ),
    }
}

/// Compiles the routines that write to unit 6. Their references to gfortran's run-time library
/// are made weak, so that programs in C, in Rust or from flang link without it.
fn unit6_object(out: &Path) -> PathBuf {
    let mend = "Install it, on Debian with: apt-get install gfortran binutils";
    let compiler = env::var("GFORTRAN").unwrap_or_else(|_| "gfortran".into());
    let object = out.join("unit6.o");
    run(
        Command::new(compiler)
            .args(["-O2", "-fPIC", "-c", "fortran-shim/unit6.f90", "-o"])
            .arg(&object),
        mend,
    );
    run(
        Command::new("objcopy")
            .args(["--wildcard", "--weaken-symbol=_gfortran_*"])
            .arg(&object),
        mend,
    );
    object
}

fn main() {
    println!("cargo::rerun-if-changed=fortran-shim");
    println!("cargo::rerun-if-changed=include/poldis.h");
    println!("cargo::rerun-if-env-changed=GFORTRAN");
    println!("cargo::rerun-if-env-changed=PYO3_BUILD_EXTENSION_MODULE");
    println!("cargo::rustc-check-cfg=cfg(wheel)");
    // maturin sets the variable. A wheel has no C or Fortran interface, and so needs neither compiler.
    if cfg!(feature = "python") && env::var_os("PYO3_BUILD_EXTENSION_MODULE").is_some() {
        return println!("cargo::rustc-cfg=wheel");
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    cc::Build::new()
        .files(["fortran-shim/host.c", "fortran-shim/libraries.c"])
        .object(unit6_object(&out))
        .warnings(true)
        .compile("poldis_shim");
    println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,libpoldis.so.0");

    #[cfg(feature = "header-check")]
    bindgen::builder()
        .header("include/poldis.h")
        .allowlist_file("include/poldis.h")
        .prepend_enum_name(false)
        .generate_comments(false)
        .generate()
        .expect("include/poldis.h is valid C")
        .write_to_file(out.join("header.rs"))
        .expect("OUT_DIR is writable");
}
