//! `make install`, `make dist`, pkg-config and CMake.

use crate::reference_data::skipped;
use crate::support::*;

const CMAKE: &str = "cmake_minimum_required(VERSION 3.16)
project(user Fortran)
find_package(poldis 0.1 REQUIRED)
foreach(library poldis static)
  add_executable(with_${library} steer.f90)
  target_link_libraries(with_${library} poldis::gen poldis::${library})
endforeach()
";

/// Uses the installation in `$PREFIX` in every documented way.
fn use_installation(desk: &Desk) {
    desk.write("CMakeLists.txt", CMAKE);
    desk.sh("cp $S/steer.f90 .").ok();
    let lines = [
        "gfortran -I\"$PREFIX/include\" steer.f90 \"$PREFIX/lib/libpoldis-gen.a\" \"$PREFIX/lib/libpoldis.a\" -lpthread -ldl -lm && ./a.out",
        "eval \"gfortran steer.f90 -lpoldis-gen $(PKG_CONFIG_PATH=\"$PREFIX/lib/pkgconfig\" pkg-config --cflags --libs poldis)\" && ./a.out",
        "cmake -B cmake -DCMAKE_PREFIX_PATH=\"$PREFIX\" && cmake --build cmake && cmake/with_poldis",
        "cmake/with_static",
    ];
    let has_cmake = has("cmake");
    let can_run = [true, has("pkg-config"), has_cmake, has_cmake];
    for (line, _) in lines.into_iter().zip(can_run).filter(|pair| pair.1) {
        desk.sh(line)
            .says(&["GS-96 LO (built in)", "Events used      50"]);
    }
    desk.sh("\"$PREFIX/bin/poldis\" --version")
        .says(&[env!("CARGO_PKG_VERSION")]);
}

fn desk_with_prefix() -> Desk {
    let desk = Desk::new();
    let prefix = desk.path("a physicist's prefix");
    desk.with("PREFIX", prefix)
}

#[test]
fn an_installation_serves_plain_links_pkg_config_and_cmake() {
    let desk = desk_with_prefix();
    desk.sh("make -C \"$R\" install PREFIX=\"$PREFIX\"").ok();
    use_installation(&desk);
    desk.sh("make -C \"$R\" install PREFIX=/opt/p DESTDIR=\"$PWD/stage\" && cat stage/opt/p/lib/pkgconfig/poldis.pc")
        .says(&["prefix=/opt/p\n"]);
}

#[test]
#[ignore = "it builds everything again"]
fn a_git_clone_installs_and_then_needs_no_source() {
    if !std::path::Path::new(ROOT).join(".git").exists() {
        return skipped("this is no git checkout");
    }
    let target = concat!(env!("CARGO_TARGET_TMPDIR"), "/installing");
    let desk = desk_with_prefix().with("CARGO_TARGET_DIR", target);
    desk.sh("git clone -q \"file://$R\" source && make -C source install PREFIX=\"$PREFIX\" && rm -rf source").ok();
    use_installation(&desk);
}

#[test]
fn a_missing_tool_that_cannot_be_installed_is_named_with_its_command() {
    Desk::new()
        .sh("PATH=/nowhere /bin/sh \"$R/.ci/need\" gfortran")
        .refused(&["apt-get install gfortran", "dnf install gcc-gfortran"]);
}

#[test]
#[ignore = "it fetches all the crates"]
fn a_tarball_with_its_crates_needs_no_network() {
    let name = concat!("poldis-", env!("CARGO_PKG_VERSION"));
    Desk::new()
        .sh(&format!(
            "make -C \"$R\" dist VENDOR=1 && tar xf $B/{name}.tar.gz && cd {name} && \
             CARGO_HOME=$PWD/empty cargo check --offline --locked --features python"
        ))
        .ok();
}
