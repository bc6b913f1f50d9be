//! LHAPDF6 sets are found wherever LHAPDF finds them.

use crate::support::*;

/// Writes members of the set Toy, in each of which x·Δu is a constant.
pub fn write_toy(desk: &Desk, root: &str, info: Option<&str>, members: &[(usize, f64)]) {
    std::fs::create_dir_all(desk.path(&format!("{root}/Toy"))).unwrap();
    if let Some(info) = info {
        desk.write(&format!("{root}/Toy/Toy.info"), info);
    }
    for (index, up) in members {
        let rows = format!("-0.01 {up} 0 0 0 0 0\n").repeat(8);
        let text = format!(
            "Format: lhagrid1\n---\n1e-4 0.01 0.1 1\n1 100\n1 2 -1 -2 3 -3 21\n{rows}---\n"
        );
        desk.write(&format!("{root}/Toy/Toy_{index:04}.dat"), text);
    }
}

fn run(desk: &Desk, variables: &str) -> Run {
    desk.drive_after(
        &format!("unset LHAPATH CONDA_PREFIX; POLDIS_POLARIZED=Toy {variables}"),
        "polini\npolstr 0.2 4\n",
    )
}

#[test]
fn a_set_is_found_in_lhapdfs_order() {
    let desk = Desk::new();
    let roots = [
        ("listed", 0.01),
        ("old", 0.02),
        ("installed", 0.03),
        ("conda/share/LHAPDF", 0.04),
    ];
    for (root, up) in roots {
        write_toy(
            &desk,
            root,
            Some("NumMembers: 2\nErrorType: replicas"),
            &[(0, up), (1, 2.0 * up)],
        );
    }
    desk.write(
        "lhapdf-config",
        "#!/bin/sh\n[ \"$1\" = --datadir ] && echo \"$PWD/installed\"\n",
    );
    desk.write(
        "old/pdfsets.index",
        "# IDs\n100 Other 1\n7000 Toy 1\n8000 Absent 1\n",
    );
    desk.write("installed/pdfsets.index", "7000 Shadowed 1\n9000 Toy 1\n");
    // Toy here is a directory of output, which has nothing to do with the set.
    desk.sh("mkdir bin Toy && touch Toy/notes.info && install lhapdf-config bin")
        .ok();
    let cases = [
        ("LHAPDF_DATA_PATH=/none:listed:old LHAPATH=old", 0.01),
        ("LHAPATH=old PATH=$PWD/bin", 0.02),
        (
            "LHAPDF_DATA_PATH=/none LHAPATH=old PATH=$PWD/bin CONDA_PREFIX=conda",
            0.03,
        ),
        ("PATH=/none CONDA_PREFIX=conda", 0.04),
        ("LHAPATH=old POLDIS_POLARIZED=Toy/1", 0.04),
        ("LHAPATH=old PATH=$PWD/bin POLDIS_POLARIZED=7000", 0.02),
        ("LHAPATH=listed PATH=$PWD/bin POLDIS_POLARIZED=9001", 0.02),
    ];
    for (variables, up) in cases {
        assert_near(&run(&desk, variables).ok().rows()[0][8..9], &[up], 1e-12);
    }
    run(&desk, "LHAPDF_DATA_PATH=/none:: PATH=$PWD/bin").refused(&[
        "Toy was not found",
        "./Toy (it lacks",
        "/none/Toy.",
    ]);
    run(&desk, "LHAPATH=old:: POLDIS_POLARIZED=7002").refused(&["lacks member 2"]);
    run(&desk, "LHAPATH=old:: POLDIS_POLARIZED=8003")
        .refused(&["Absent was not found", "8003 is member 3 of Absent"]);
    run(&desk, "LHAPATH=old:: POLDIS_POLARIZED=99").refused(&["99 is in no pdfsets.index"]);
}

#[test]
fn each_file_comes_from_the_first_directory_that_has_it() {
    let desk = Desk::new();
    write_toy(&desk, "own", None, &[(0, 0.05)]);
    write_toy(
        &desk,
        "site",
        Some("NumMembers: 3\nErrorType: replicas"),
        &[(0, 0.01), (1, 0.02), (2, 0.03)],
    );
    let found = run(&desk, "LHAPDF_DATA_PATH=own:site")
        .says(&["read from site/Toy and own/Toy", "3 of 3 members"]);
    assert_near(&found.rows()[0][8..9], &[0.05], 1e-12);
    desk.write("own/lhapdf.conf", "Interpolator: spline\n");
    run(&desk, "LHAPDF_DATA_PATH=own:site")
        .refused(&["own/lhapdf.conf: Interpolator is \"spline\""]);
}
