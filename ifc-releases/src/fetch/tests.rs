//! Every request here goes to a server that the test starts on loopback, through no proxy.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use tempfile::TempDir;

use super::*;

pub(super) const SCHEMA: &str = "SCHEMA tiny;\nEND_SCHEMA;\n";

pub(super) enum Reply {
    Body(String),
    Status(u16),
    Moved(String),
    CutShort,
    Silence,
}

pub(super) fn good() -> Reply {
    Reply::Body(SCHEMA.into())
}

/// Gives each reply once, in order, and keeps the requests.
pub(super) struct Server {
    pub url: String,
    requests: Arc<Mutex<Vec<String>>>,
}

impl Server {
    pub fn start(replies: Vec<Reply>) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}/IFC4.exp", listener.local_addr().unwrap());
        let requests = Arc::new(Mutex::new(Vec::new()));
        let seen = Arc::clone(&requests);
        thread::spawn(move || {
            let mut replies = replies.into_iter();
            let mut held_open = Vec::new();
            for mut stream in listener.incoming().flatten() {
                let lines = BufReader::new(&stream).lines().map_while(Result::ok);
                let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
                seen.lock().unwrap().push(head.join("\n"));
                let mut location = String::new();
                let (status, length, body) = match replies.next().unwrap_or(Reply::Status(404)) {
                    Reply::Body(body) => (200, body.len(), body),
                    Reply::Status(status) => (status, 0, String::new()),
                    Reply::Moved(to) => {
                        location = format!("Location: {to}\r\n");
                        (302, 0, String::new())
                    }
                    Reply::CutShort => (200, SCHEMA.len(), SCHEMA[..5].into()),
                    Reply::Silence => {
                        held_open.push(stream);
                        continue;
                    }
                };
                let head = format!("{location}Content-Length: {length}\r\nConnection: close");
                let _ = write!(stream, "HTTP/1.1 {status} X\r\n{head}\r\n\r\n{body}");
            }
        });
        Self { url, requests }
    }

    pub fn request_count(&self) -> usize {
        self.requests.lock().unwrap().len()
    }
}

pub(super) fn client(variables: &[(&str, &str)]) -> Client {
    Client { environment: Environment::of(variables), patience: Duration::from_secs(3), first_pause: Duration::ZERO }
}

pub(super) fn download(servers: &[&Server]) -> Download<'static> {
    let urls = servers.iter().map(|server| server.url.clone()).collect();
    Download { file: Release::Ifc4.published(), sha256: hash(SCHEMA.as_bytes()).leak(), urls }
}

fn fetch(servers: &[&Server], dir: &Path) -> Result<Fetched, FetchError> {
    download(servers).run(&client(&[]), &[dir])
}

fn file_count(dir: &TempDir) -> usize {
    fs::read_dir(dir).unwrap().count()
}

#[test]
fn the_hash_is_sha256_without_carriage_returns() {
    assert_eq!(hash(b"a\rbc\r"), "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

#[test]
fn a_good_file_is_saved_as_served_and_fetched_once() {
    let served = SCHEMA.replace('\n', "\r\n");
    let (server, dir) = (Server::start(vec![Reply::Body(served.clone())]), TempDir::new().unwrap());
    let folder = dir.path().join("new/folder");
    let first = fetch(&[&server], &folder).unwrap();
    assert_eq!(first.source.as_ref(), Some(&server.url));
    assert_eq!(fs::read_to_string(folder.join("IFC4.exp")).unwrap(), served);
    assert_eq!(fetch(&[&server], &folder).unwrap(), Fetched { source: None, ..first });
    assert_eq!(server.request_count(), 1);
    assert!(server.requests.lock().unwrap()[0].contains(client::USER_AGENT));
}

#[test]
fn transient_faults_are_retried() {
    for faults in [[Reply::Status(503), Reply::CutShort], [Reply::Silence, Reply::Status(429)]] {
        let server = Server::start(faults.into_iter().chain([good()]).collect());
        fetch(&[&server], TempDir::new().unwrap().path()).unwrap();
        assert_eq!(server.request_count(), 3);
    }
}

#[test]
fn redirects_are_followed_but_not_for_ever() {
    let last = Server::start(vec![Reply::Moved("/a/b".into()), Reply::Moved("c".into()), good()]);
    fetch(&[&Server::start(vec![Reply::Moved(last.url.clone())])], TempDir::new().unwrap().path()).unwrap();
    assert!(last.requests.lock().unwrap()[2].starts_with("GET /a/c "));

    let circle = Server::start((0..20).map(|_| Reply::Moved("again".into())).collect());
    assert_eq!(client(&[]).get(&circle.url).unwrap_err(), "the server redirected more than 10 times");
}

#[test]
fn a_refusal_or_a_wrong_hash_goes_on_to_the_second_source() {
    for reply in [Reply::Status(403), Reply::Body("<html>".into())] {
        let (first, second) = (Server::start(vec![reply]), Server::start(vec![good()]));
        let fetched = fetch(&[&first, &second], TempDir::new().unwrap().path()).unwrap();
        assert_eq!((first.request_count(), fetched.source), (1, Some(second.url)));
    }
}

#[test]
fn failure_keeps_nothing_and_says_what_to_do() {
    let wrong = Server::start(vec![Reply::Body("other".into())]);
    let large = Server::start(vec![Reply::Body("x".repeat(client::SIZE_LIMIT as usize + 1))]);
    let broken = Server::start((0..9).map(|_| Reply::Status(500)).collect());
    let dir = TempDir::new().unwrap();
    let report = fetch(&[&wrong, &large, &broken], dir.path()).unwrap_err().to_string();
    let advice = format!("save it as {}", dir.path().join("IFC4.exp").display());
    for part in ["wrong SHA-256", "over 16 MiB", "status 500", &advice] {
        assert!(report.contains(part), "{report}");
    }
    assert_eq!((file_count(&dir), broken.request_count()), (0, 3));
}

#[test]
fn another_file_of_the_same_name_is_never_lost() {
    let server = Server::start(vec![Reply::Status(404), good()]);
    let dir = TempDir::new().unwrap();
    let path = dir.path().join("IFC4.exp");
    fs::write(&path, "edited").unwrap();
    fetch(&[&server], dir.path()).unwrap_err();
    assert_eq!(fs::read_to_string(&path).unwrap(), "edited");

    let set_aside = fetch(&[&server], dir.path()).unwrap().set_aside.unwrap();
    assert_eq!(fs::read_to_string(set_aside).unwrap(), "edited");
    assert_eq!(fs::read_to_string(&path).unwrap(), SCHEMA);
    assert_eq!(file_count(&dir), 2);
}

#[test]
fn a_failed_write_leaves_no_partial_file() {
    let (server, dir) = (Server::start(vec![good()]), TempDir::new().unwrap());
    fs::create_dir(dir.path().join("IFC4.exp")).unwrap();
    assert!(fetch(&[&server], dir.path()).unwrap_err().to_string().starts_with("cannot write"));
    assert_eq!(file_count(&dir), 1);
}

#[test]
fn a_mirror_replaces_the_public_sources_and_its_password_is_not_shown() {
    let environment = Environment::of(&[(MIRROR_VARIABLE, "http://me:secret@localhost/a@b/")]);
    let urls = Download::new(Release::Ifc2x3.published(), &environment).urls;
    assert_eq!(urls, ["http://me:secret@localhost/a@b/IFC2X3.exp"]);
    assert_eq!(without_credentials(&urls[0]), "http://localhost/a@b/IFC2X3.exp");
}

#[test]
fn what_a_build_downloads_is_older_than_the_build() {
    let (server, dir, start) = (Server::start(vec![good()]), TempDir::new().unwrap(), std::time::SystemTime::now());
    let fetched = fetch(&[&server], dir.path()).inspect(super::date_before_build).unwrap();
    assert!(fetched.path.metadata().unwrap().modified().unwrap() < start - std::time::Duration::from_secs(60));
}
