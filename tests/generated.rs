//! The committed header and coverage table are what the build generates. `make generated` refreshes them.

use std::{env, fs, path::Path};
use strandgl::gl::Version;

fn check(committed: &str, generated: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(committed);
    if env::var_os("STRANDGL_REFRESH").is_some() {
        fs::write(&path, generated).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == generated, "{committed} has drifted: run `make generated`");
}

const COVERAGE: &str = include_str!(concat!(env!("OUT_DIR"), "/coverage.md"));

#[test]
fn the_header_is_current() {
    check("include/strandgl.h", include_str!(concat!(env!("OUT_DIR"), "/strandgl.h")));
}

#[test]
fn the_coverage_table_is_current() {
    check("docs/coverage.md", COVERAGE);
}

#[test]
fn no_command_of_the_complete_versions_is_absent() {
    let version = |row: &str| Version::parse(row.split('|').nth(1)?);
    let rows: Vec<_> = COVERAGE.lines().filter(|row| version(row).is_some_and(|v| v <= Version::COMPLETE)).collect();
    assert_eq!(rows.last().and_then(|row| version(row)), Some(Version::COMPLETE));
    rows.iter().for_each(|row| assert!(row.ends_with("| 0 |  |"), "{row}"));
}
