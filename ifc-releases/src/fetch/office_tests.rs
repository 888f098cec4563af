//! A company's network, made of servers that each test starts on loopback: a certificate authority, a proxy with
//! a password, and builds with no network or a cache that cannot be written.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::sync::{Arc, mpsc};
use std::thread;

use rcgen::{BasicConstraints, CertificateParams, CertifiedIssuer, IsCa, KeyPair};
use rustls::pki_types::PrivatePkcs8KeyDer;
use tempfile::TempDir;

use super::tests::{SCHEMA, Server, client, download, good};
use super::*;

fn read_head(stream: impl Read) -> String {
    let lines = BufReader::new(stream).lines().map_while(Result::ok);
    lines.take_while(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
}

fn answer(mut stream: impl Read + Write) {
    read_head(&mut stream);
    _ = write!(stream, "HTTP/1.1 200 OK\r\nContent-Length: {}\r\n\r\n{SCHEMA}", SCHEMA.len());
    _ = stream.flush();
}

/// An HTTPS server's address, and the certificate of the authority that vouches for it.
fn secure_server() -> (String, String) {
    let mut authority = CertificateParams::default();
    authority.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
    authority.distinguished_name.push(rcgen::DnType::CommonName, "Office");
    let authority = CertifiedIssuer::self_signed(authority, KeyPair::generate().unwrap()).unwrap();
    let key = KeyPair::generate().unwrap();
    let certificate = CertificateParams::new(["127.0.0.1".to_owned()]).unwrap().signed_by(&key, &authority).unwrap();
    #[allow(deprecated, reason = "the provider that the client uses")]
    let config = rustls::ServerConfig::builder_with_provider(Arc::new(rustls::crypto::ring::default_provider()));
    let config = config.with_safe_default_protocol_versions().unwrap().with_no_client_auth();
    let key = PrivatePkcs8KeyDer::from(key.serialize_der()).into();
    let config = Arc::new(config.with_single_cert(vec![certificate.der().clone()], key).unwrap());

    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("https://{}/IFC4.exp", listener.local_addr().unwrap());
    thread::spawn(move || {
        for stream in listener.incoming().flatten() {
            answer(rustls::StreamOwned::new(rustls::ServerConnection::new(Arc::clone(&config)).unwrap(), stream));
        }
    });
    (url, authority.pem())
}

/// A proxy that answers for the server itself, and passes on the head of each request for a tunnel.
fn proxy() -> (String, mpsc::Receiver<String>) {
    let (listener, (sender, heads)) = (TcpListener::bind("127.0.0.1:0").unwrap(), mpsc::channel());
    let address = listener.local_addr().unwrap().to_string();
    thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            _ = sender.send(read_head(&stream));
            _ = write!(stream, "HTTP/1.1 200 OK\r\n\r\n");
            answer(stream);
        }
    });
    (address, heads)
}

#[test]
fn a_company_s_own_authority_is_trusted_once_it_is_named() {
    let ((url, authority), dir) = (secure_server(), TempDir::new().unwrap());
    let refusal = client(&[]).get(&url).unwrap_err();
    assert!(refusal.contains("UnknownIssuer") && refusal.contains("set SSL_CERT_FILE"), "{refusal}");

    let file = dir.path().join("office.pem").display().to_string();
    assert!(client(&[("SSL_CERT_FILE", &file)]).get(&url).unwrap_err().starts_with("SSL_CERT_FILE names"));
    fs::write(&file, authority).unwrap();
    for variable in [("SSL_CERT_FILE", &*file), ("SSL_CERT_DIR", dir.path().to_str().unwrap())] {
        assert_eq!(client(&[variable]).get(&url).unwrap(), SCHEMA.as_bytes());
    }
}

#[test]
fn a_proxy_gets_its_password_decoded() {
    let (server, (address, heads)) = (Server::start(vec![]), proxy());
    let proxy = format!("http://me:p%40ss%3A@{address}");
    assert_eq!(client(&[("http_proxy", &proxy)]).get(&server.url).unwrap(), SCHEMA.as_bytes());
    // `me:p@ss:` in Base64.
    assert!(heads.recv().unwrap().contains("bWU6cEBzczo="));
    assert_eq!(server.request_count(), 0);
}

#[test]
fn an_exception_or_another_scheme_s_proxy_leaves_the_way_direct() {
    let (server, (address, heads)) = (Server::start(vec![good(), good()]), proxy());
    client(&[("http_proxy", &address), ("no_proxy", "a.example, 127.0.0.0/8")]).get(&server.url).unwrap();
    client(&[("https_proxy", &address)]).get(&server.url).unwrap();
    assert_eq!((server.request_count(), heads.try_iter().count()), (2, 0));
}

#[test]
fn an_offline_build_asks_no_server() {
    let (server, dir) = (Server::start(vec![good()]), TempDir::new().unwrap());
    let build = |offline| {
        let client = client(&[("CARGO_NET_OFFLINE", offline)]);
        download(&[&server]).unless_offline(&client.environment).run(&client, &[dir.path()])
    };
    assert!(build("true").unwrap_err().to_string().ends_with("forbids a download; run `expressc fetch ifc4`"));
    assert_eq!(server.request_count(), 0);
    assert!(build("false").unwrap().source.is_some());
    assert!(build("true").unwrap().source.is_none());
}

#[test]
fn a_cache_that_cannot_be_written_gives_way_to_the_build_s_folder() {
    let (server, dir) = (Server::start(vec![good()]), TempDir::new().unwrap());
    // Permissions do not stop an administrator, but a file in the way does.
    fs::write(dir.path().join("file"), "").unwrap();
    let (cache, out_dir) = (dir.path().join("file/cache"), dir.path().join("out"));
    for _ in 0..2 {
        let fetched = download(&[&server]).run(&client(&[]), &[&cache, &out_dir]).unwrap();
        assert_eq!(fetched.path, out_dir.join("IFC4.exp"));
    }
    assert_eq!(server.request_count(), 1);
}
