//! Events with a Z or a W, through the common blocks.

use crate::reference_data::{shared, shared_table};
use crate::support::*;

#[test]
fn recorded_lepto_events_get_the_expected_weights() {
    let Some(grids) = shared("grids") else { return };
    let samples = [
        ("nc_hera_electron", 11, 4, 0.0),
        ("nc_eic_positron", -11, 4, 0.7),
        ("cc_eic_electron", 11, 2, 0.0),
        ("cc_hera_positron", -11, 2, 0.5),
        ("nc_eic_electron_me", 11, 4, -1.0),
        ("cc_eic_electron_me", 11, 2, -1.0),
    ];
    for (sample, beam, exchange, polarization) in samples {
        let events = shared(&format!("events/electroweak/{sample}.txt")).unwrap();
        let script = format!(
            "polini\n&set lst(23)={exchange}, parl(6)={polarization} /\nreplay '{}' 1\n",
            events.display()
        );
        let run = Desk::new()
            .with("POLDIS_DATA", &grids)
            .drive_after(&format!("POLDIS_BEAM={beam}"), &script)
            .ok();
        let (rows, expected) = (
            run.rows(),
            shared_table(&format!("expected/weights/electroweak/{sample}.txt")).unwrap(),
        );
        assert!(
            rows.len() == expected.len()
                && !run.out.contains("skipped")
                && !run.out.contains("WARNING")
        );
        let mut worst = 0.0f64;
        for (row, expected) in rows.iter().zip(expected) {
            let &[_, _, pp, pm, mp, mm] = &expected.numbers[..] else {
                panic!()
            };
            let [a_n, u, a_ll] = [7, 10, 11].map(|slot| polpar(row, slot, slot)[0]);
            // w(λ,Λ) = u·(1 + λ·a_l + Λ·a_N + λΛ·a_LL)
            let (u, largest) = (1.0 + u, pp.max(pm).max(mp).max(mm));
            for (ours, sum) in [
                (u, pp + pm + mp + mm),
                (u * a_n, pp - pm + mp - mm),
                (u * a_ll, pp - pm - mp + mm),
            ] {
                worst = worst.max((ours - sum / 4.0).abs() / largest);
            }
        }
        println!("{sample}: within {worst:.1e}");
        assert!(worst < 2e-4 / 3.0);
    }
}

#[test]
fn without_the_beam_replayed_events_keep_the_photons_weights_under_a_banner() {
    let run = |exchange: u32| {
        drive(&format!(
            "polini\n{EVENT}&set lst(23)={exchange} /\npolasym\nshow\npolend\n"
        ))
        .ok()
    };
    assert_eq!(
        run(4).says(&["BIASED", "POLDIS_BEAM"]).rows(),
        run(1).rows()
    );
}

#[test]
fn a_parity_odd_term_is_not_divided_by_d() {
    // At this y, the Z's parity-odd term is as large as the photon's whole A_LL.
    let event = "&set lst(22)=1, lst(24)=1, lst(25)=2, x=0.5, y=0.002, q2=20, w2=21, u=21 /\n";
    let [photon, with_z] = [1, 4].map(|exchange| {
        let script = format!("polini\n{event}&set lst(23)={exchange} /\npolasym\nshow\n");
        let row = Desk::new()
            .drive_after("POLDIS_BEAM=11", &script)
            .ok()
            .rows()
            .remove(0);
        [polpar(&row, 11, 11)[0], polpar(&row, 14, 14)[0]]
    });
    assert!(with_z[0] > 1.3 * photon[0]);
    assert_near(&[with_z[1]], &[photon[1]], 1e-3);
}
