//! Every run here has a mirror on loopback that the test starts, and no proxy.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::path::PathBuf;
use std::thread;

use crate::support::{Run, Sandbox, shared};

/// Serves the files of `folder`, and returns its address.
fn serve(folder: PathBuf) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}", listener.local_addr().unwrap());
    thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let head: Vec<_> =
                BufReader::new(&stream).lines().map(Result::unwrap).take_while(|it| !it.is_empty()).collect();
            let file = fs::read(folder.join(head[0].split([' ', '/']).nth(2).unwrap()));
            let status = if file.is_ok() { "200 OK" } else { "404 Not Found" };
            write!(stream, "HTTP/1.1 {status}\r\nConnection: close\r\n\r\n").unwrap();
            stream.write_all(&file.unwrap_or_default()).unwrap();
        }
    });
    address
}

fn fetch(sandbox: &Sandbox, mirror: &str, arguments: &str) -> Run {
    Run::of(sandbox.command(&format!("fetch {arguments}")).env("EXPRESS_SCHEMA_MIRROR", mirror))
}

#[test]
fn each_failure_is_reported_and_nothing_is_kept() {
    let sandbox = Sandbox::new().with("mirror/IFC4.exp", "SCHEMA IFC4; END_SCHEMA;");
    let mirror = serve(sandbox.path("mirror"));
    let run = fetch(&sandbox, &mirror, "IFC4 ifc2x3");
    run.expect(2, &format!("{mirror}/IFC4.exp: wrong SHA-256"));
    run.expect(2, &format!("{mirror}/IFC2X3.exp: the server answered with status 404"));
    run.expect(2, &format!("save it as {}", sandbox.path("cache").join("IFC4.exp").display()));
    assert!(!sandbox.path("cache").exists());
    fetch(&sandbox, &mirror, "ifc5").expect(2, "ifc4x3, ap203e1");
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn the_official_files_have_the_hashes_that_fetch_expects() {
    let (sandbox, official) = (Sandbox::new(), shared("corpus/mirror"));
    let mirror = serve(official.clone());
    let sources = fs::read_to_string(official.join("SOURCES.tsv")).unwrap();
    let names: Vec<_> = sources.lines().skip(1).filter_map(|line| line.split('\t').next()).collect();
    let paths = fetch(&sandbox, &mirror, &format!("ifc2x3 ifc4 IFC4X3_ADD2 {}", names.join(" "))).ok();
    assert_eq!(paths.lines().count(), 3 + names.len());
    for path in paths.lines().map(PathBuf::from) {
        assert_eq!(path.parent().unwrap(), sandbox.path("cache"));
        assert!(fs::read(&path).unwrap() == fs::read(official.join(path.file_name().unwrap())).unwrap());
    }
    fetch(&sandbox, &mirror, "ifc4").expect(0, "ifc4: already there");
    fetch(&sandbox, &mirror, "ifc4 --to here").expect(0, "ifc4: fetched from");
    assert!(sandbox.path("here/IFC4.exp").is_file());
}
