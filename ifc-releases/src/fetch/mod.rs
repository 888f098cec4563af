//! Downloads a published file and checks its hash.

mod client;
mod environment;
#[cfg(test)]
mod office_tests;
mod proxy;
mod roots;
mod store;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{fmt, fs, io};

use sha2::{Digest, Sha256};

use crate::{Published, Release};
use client::Client;
use environment::Environment;

/// The environment variable that names a base URL to use in place of the public sources.
pub const MIRROR_VARIABLE: &str = "EXPRESS_SCHEMA_MIRROR";

/// A file that is on this machine and has the right hash.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fetched {
    /// The file.
    pub path: PathBuf,
    /// Where it came from; none if it was there already.
    pub source: Option<String>,
    /// Where a file of the same name and other content was moved to.
    pub set_aside: Option<PathBuf>,
}

impl Release {
    /// Downloads its schema, as [`Published::fetch`] does.
    pub fn fetch(self, to_dir: impl AsRef<Path>) -> Result<Fetched, FetchError> {
        self.published().fetch(to_dir)
    }
}

impl Published {
    /// Downloads it into `to_dir`, unless the right file is there already.
    ///
    /// It comes from its public sources, or from `$EXPRESS_SCHEMA_MIRROR` alone. Proxies and certificate authorities
    /// come from the environment. Only content with the published hash is saved.
    pub fn fetch(self, to_dir: impl AsRef<Path>) -> Result<Fetched, FetchError> {
        let client = Client::from_environment();
        Download::new(self, &client.environment).run(&client, &[to_dir.as_ref()])
    }

    /// Downloads it from a build script: into the [cache](crate::cache_dir), or into `out_dir` if the cache cannot
    /// be written. With `CARGO_NET_OFFLINE=true` it only finds what either folder holds.
    pub fn fetch_for_build(self, out_dir: impl AsRef<Path>) -> Result<Fetched, FetchError> {
        let (client, cache) = (Client::from_environment(), crate::cache_dir());
        let folders: Vec<_> = cache.as_deref().into_iter().chain([out_dir.as_ref()]).collect();
        let download = Download::new(self, &client.environment).unless_offline(&client.environment);
        download.run(&client, &folders).inspect(date_before_build)
    }
}

/// Cargo builds again if a file that a build script watches is newer than the script's start.
fn date_before_build(fetched: &Fetched) {
    if fetched.source.is_some() {
        let yesterday = SystemTime::now() - Duration::from_secs(24 * 60 * 60);
        _ = fs::File::options().write(true).open(&fetched.path).and_then(|file| file.set_modified(yesterday));
    }
}

struct Download<'a> {
    file: Published,
    sha256: &'a str,
    /// Empty if the network may not be used.
    urls: Vec<String>,
}

impl Download<'_> {
    fn new(file: Published, environment: &Environment) -> Self {
        let urls = match environment.text(MIRROR_VARIABLE) {
            Some(mirror) => vec![format!("{}/{}", mirror.trim().trim_end_matches('/'), file.file_name())],
            None => file.entry().sources.iter().map(|&url| url.to_owned()).collect(),
        };
        Self { file, sha256: file.entry().sha256, urls }
    }

    fn unless_offline(mut self, environment: &Environment) -> Self {
        if environment.text("CARGO_NET_OFFLINE").is_some_and(|offline| offline == "true") {
            self.urls.clear();
        }
        self
    }

    /// Saves into the first of the folders that takes the file.
    fn run(&self, client: &Client, folders: &[&Path]) -> Result<Fetched, FetchError> {
        let paths: Vec<_> = folders.iter().map(|folder| folder.join(self.file.file_name())).collect();
        if let Some(path) = paths.iter().find(|path| fs::read(path).is_ok_and(|it| hash(&it) == self.sha256)) {
            return Ok(Fetched { path: path.clone(), source: None, set_aside: None });
        }
        let mut failures = Vec::new();
        for url in &self.urls {
            let source = without_credentials(url);
            match client.get(url).and_then(|content| self.verified(content)) {
                Ok(content) => {
                    let save = |path: &PathBuf| match store::save(path, &content) {
                        Ok(set_aside) => Ok(Fetched { path: path.clone(), source: Some(source.clone()), set_aside }),
                        Err(error) => Err(self.error(path.clone(), Cause::Save(error))),
                    };
                    return paths[1..].iter().fold(save(&paths[0]), |saved, next| saved.or_else(|_| save(next)));
                }
                Err(reason) => failures.push((source, reason)),
            }
        }
        Err(self.error(paths[0].clone(), if self.urls.is_empty() { Cause::Offline } else { Cause::Sources(failures) }))
    }

    fn verified(&self, content: Vec<u8>) -> Result<Vec<u8>, String> {
        match hash(&content) {
            found if found == self.sha256 => Ok(content),
            found => Err(format!("wrong SHA-256 hash {found}, expected {}", self.sha256)),
        }
    }

    fn error(&self, path: PathBuf, cause: Cause) -> FetchError {
        FetchError { file: self.file, path, cause }
    }
}

impl Published {
    /// The one that has exactly this content, line ends aside.
    #[doc(hidden)]
    pub fn with_content(content: &[u8]) -> Option<Self> {
        let hash = hash(content);
        Self::all().find(|it| it.sha256() == hash)
    }

    /// The hash of its content, in hexadecimal.
    #[doc(hidden)]
    pub fn sha256(self) -> &'static str {
        self.entry().sha256
    }
}

fn hash(content: &[u8]) -> String {
    let (mut hasher, mut start) = (Sha256::new(), 0);
    for end in memchr::memchr_iter(b'\r', content).chain([content.len()]) {
        hasher.update(&content[start..end]);
        start = end + 1;
    }
    hasher.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}

/// A mirror's address may hold a password, and messages end up in build logs.
fn without_credentials(url: &str) -> String {
    let start = url.find("://").map_or(0, |scheme| scheme + 3);
    let authority = url[start..].split('/').next().unwrap_or_default();
    let host = start + authority.rfind('@').map_or(0, |at| at + 1);
    format!("{}{}", &url[..start], &url[host..])
}

/// Why a file could not be fetched, and what to do about it. `Debug` prints the same report.
pub struct FetchError {
    file: Published,
    path: PathBuf,
    cause: Cause,
}

enum Cause {
    /// Each address, and what went wrong there.
    Sources(Vec<(String, String)>),
    Save(io::Error),
    Offline,
}

impl fmt::Display for FetchError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = self.path.display();
        match &self.cause {
            Cause::Save(error) => write!(f, "cannot write {path}: {error}"),
            Cause::Offline => {
                let (name, file) = (self.file, self.file.file_name());
                write!(f, "{file} was not found, and CARGO_NET_OFFLINE forbids a download; run `expressc fetch {name}`")
            }
            Cause::Sources(failures) => {
                writeln!(f, "cannot fetch {}", self.file.file_name())?;
                for (url, reason) in failures {
                    writeln!(f, "  {url}: {reason}")?;
                }
                let official = self.file.entry().sources[0];
                write!(f, "Download {official} with a browser, and save it as {path}")
            }
        }
    }
}

impl fmt::Debug for FetchError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for FetchError {}
