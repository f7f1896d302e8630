//! Results go where the shell says, and harm neither files nor terminals.
#![cfg(unix)]

use std::fs;
use std::io::Read;
use std::os::unix::fs::{MetadataExt, chown, symlink};

use serde_json::Value;

use crate::run::Folder;

const PAIRS: &str = "source,target,weight\na,b,2\n";

#[test]
fn descriptors_are_written_where_they_stand() {
    for (path, number) in [
        ("-", 1),
        ("/dev/stdout", 1),
        ("/dev/fd/1", 1),
        ("link", 1),
        ("log", 1),
        ("/dev/stderr", 2),
        ("/dev/fd/7", 7),
    ] {
        for (redirection, kept) in [(">", ""), (">>", "old\n")] {
            let folder = Folder::with("g", "a b 2\n").and("log", "old\n");
            symlink("/dev/stdout", folder.path("link")).unwrap();
            folder.shell(&format!("{{ echo before >&{number}; \"$0\" solve g -o {path}; echo after >&{number}; }} {number}{redirection}log"));
            assert_eq!(folder.read("log"), format!("{kept}before\n{PAIRS}after\n"), "{path} {redirection}");
        }
    }
    let folder = Folder::with("g", "a b 2\n");
    assert_eq!(folder.ok("solve g -o /dev/stdout --json"), folder.ok("solve g -o - --json"));
    folder.fails("solve g -o /dev/stdout --certificate -", 2, &["only one result"]);
    folder.fails("solve g -o /dev/fd/99", 1, &["not open"]);
}

#[test]
fn a_closed_pipe_drops_no_file() {
    let folder = Folder::with("u", "+ c d 2\n- c d\n".repeat(20_000) + "+ a b 2\n");
    for line in [
        "replay u --changes -o out",
        "replay u --certificate /dev/stdout -o out",
        "demo --vertices 50 --plot out",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert!(
            folder
                .command(line)
                .stderr(writer.try_clone().unwrap())
                .stdout(writer)
                .status()
                .unwrap()
                .success()
        );
        assert!(folder.read("out") == PAIRS || folder.read("out").ends_with("</svg>\n"), "{line}");
        fs::remove_file(folder.path("out")).unwrap();
    }
}

#[test]
fn a_name_in_gz_is_gzipped() {
    let folder = Folder::with("u", "+ a b 2\n");
    folder.ok("replay u -o p.tsv.gz --certificate c.GZ --save-graph g.csv.gz");
    let mut text = String::new();
    flate2::read::GzDecoder::new(fs::File::open(folder.path("p.tsv.gz")).unwrap())
        .read_to_string(&mut text)
        .unwrap();
    assert_eq!(text, PAIRS.replace(',', "\t"));
    assert!(fs::read(folder.path("c.GZ")).unwrap().starts_with(b"\x1f\x8b"));
    assert_eq!(folder.json("verify g.csv.gz c.GZ")["weight"], 2);
}

#[test]
fn a_replaced_file_keeps_its_links_and_owner() {
    let long = "old\n".repeat(99);
    let folder = Folder::with("g", "a b 2\n").and("hard", &long).and("owned", &long);
    fs::hard_link(folder.path("hard"), folder.path("twin")).unwrap();
    fs::hard_link(folder.path("g"), folder.path("input")).unwrap();
    symlink("owned", folder.path("soft")).unwrap();
    symlink("absent", folder.path("dangling")).unwrap();
    // Only a privileged user can give a file away. For any other, the owner to keep is that user.
    let _ = chown(folder.path("owned"), Some(1234), Some(1234));
    let owner =
        || fs::metadata(folder.path("owned")).map(|about| (about.uid(), about.gid(), about.mode())).unwrap();
    let before = owner();
    for (name, other) in [("hard", "twin"), ("soft", "owned"), ("dangling", "absent")] {
        folder.ok(&format!("solve g -o {name}"));
        assert_eq!([folder.read(name), folder.read(other)], [PAIRS; 2]);
    }
    assert!(owner() == before && folder.path("soft").is_symlink() && folder.file_count() == 8);
    folder.fails("solve g -o input", 1, &["already uses"]);
}

#[test]
fn control_characters_are_spelled_out() {
    let name = "a\u{1b}[2J\u{9b}\u{7f}\u{202e}";
    let certificate = format!(
        "{{\"format\": \"entromatch-certificate\", \"version\": 1, \"objective\": {}}}",
        Value::from(name)
    );
    let folder = Folder::with(name, format!("{name},b,cost\n{name}x,y,1\n{name}z,y,2\n"))
        .and("c", certificate)
        .and("u", format!("+ {name} b\n- {name} c\n"));
    for line in [
        format!("solve {name}"),
        format!("solve {name} --json"),
        format!("solve {name} --objective min-cost-perfect"),
        format!("solve {name}x"),
        format!("solve {name} -o {name}/x"),
        format!("solve {name} --objective {name}"),
        format!("verify {name} c"),
        "replay u --changes".into(),
        "replay u --changes --json".into(),
    ] {
        let output = folder.command(&line).output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert!(
            text.contains("9b") && !text.contains(['\u{1b}', '\u{9b}', '\u{7f}', '\u{202e}']),
            "{line:?}: {text:?}"
        );
    }
    assert_eq!(folder.json(&format!("solve {name}"))["matching"][0][0], format!("{name}z"));
}
