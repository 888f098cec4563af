//! HTTP with time-outs, retries and a size limit.

use std::sync::Arc;
use std::thread;
use std::time::Duration;

use ureq::http::{Response, Uri, header};
use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, Body, Error};

use super::{Environment, proxy, roots};

pub(super) const USER_AGENT: &str = concat!("expressc/", env!("CARGO_PKG_VERSION"));

/// About five times the largest file of the catalogue.
pub(super) const SIZE_LIMIT: u64 = 16 << 20;

const ATTEMPTS: u32 = 3;
const REDIRECTS: u32 = 10;

pub(super) struct Client {
    pub environment: Environment,
    /// How long a server may stay silent.
    pub patience: Duration,
    /// The pause between attempts, which doubles.
    pub first_pause: Duration,
}

impl Client {
    pub(super) fn from_environment() -> Self {
        let environment = Environment::of_process();
        Self { environment, patience: Duration::from_secs(15), first_pause: Duration::from_millis(500) }
    }

    /// The content at `url`, or why it cannot be had.
    pub(super) fn get(&self, url: &str) -> Result<Vec<u8>, String> {
        let mut url = url.to_owned();
        // Redirects are followed here, because each address has its own proxy.
        for _ in 0..=REDIRECTS {
            let address: Uri = url.parse().map_err(|_| describe(Error::BadUri(String::new())))?;
            let agent = self.agent(&address)?;
            let mut result = attempt(&agent, &address);
            for retry in 0..ATTEMPTS - 1 {
                if result.as_ref().is_err_and(is_transient) {
                    thread::sleep(self.first_pause * (1 << retry));
                    result = attempt(&agent, &address);
                }
            }
            match result.map_err(describe)? {
                Answer::Content(content) => return Ok(content),
                Answer::Moved(location) => url = resolved(&address, &location),
            }
        }
        Err(format!("the server redirected more than {REDIRECTS} times"))
    }

    fn agent(&self, address: &Uri) -> Result<Agent, String> {
        let proxy = proxy::for_address(address, &self.environment)?;
        let is_secure = proxy.iter().map(|it| it.uri()).chain([address]).any(|hop| hop.scheme_str() == Some("https"));
        let roots = if is_secure { roots::trusted(&self.environment)? } else { RootCerts::WebPki };
        #[allow(deprecated, reason = "post-quantum secrecy adds nothing to a public, hashed file")]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let config = Agent::config_builder()
            .tls_config(TlsConfig::builder().unversioned_rustls_crypto_provider(provider).root_certs(roots).build())
            .proxy(proxy)
            .max_redirects(0)
            .user_agent(USER_AGENT)
            .timeout_resolve(Some(self.patience))
            .timeout_connect(Some(self.patience))
            .timeout_per_read(Some(self.patience))
            .timeout_global(Some(self.patience * 8));
        Ok(config.build().into())
    }
}

enum Answer {
    Content(Vec<u8>),
    Moved(String),
}

fn attempt(agent: &Agent, address: &Uri) -> Result<Answer, Error> {
    let mut response: Response<Body> = agent.get(address).call()?;
    if !response.status().is_redirection() {
        return response.body_mut().with_config().limit(SIZE_LIMIT).read_to_vec().map(Answer::Content);
    }
    let location = response.headers().get(header::LOCATION).and_then(|location| location.to_str().ok());
    location.map(|location| Answer::Moved(location.to_owned())).ok_or(Error::StatusCode(response.status().as_u16()))
}

/// Where a redirect leads. Credentials stay only with a location that names no host.
fn resolved(from: &Uri, location: &str) -> String {
    let (scheme, authority) = (from.scheme_str().unwrap_or_default(), from.authority().map_or("", |it| it.as_str()));
    let folder = from.path().rsplit_once('/').map_or("", |(folder, _)| folder);
    match location.split_once('/') {
        Some((first, _)) if first.ends_with(':') => location.to_owned(),
        Some(("", rest)) if rest.starts_with('/') => format!("{scheme}:{location}"),
        Some(("", _)) => format!("{scheme}://{authority}{location}"),
        _ => format!("{scheme}://{authority}{folder}/{location}"),
    }
}

fn describe(error: Error) -> String {
    match error {
        Error::StatusCode(status) => format!("the server answered with status {status}"),
        Error::BodyExceedsLimit(_) => format!("the answer is over {} MiB", SIZE_LIMIT >> 20),
        Error::Timeout(_) => "the server did not answer in time".to_owned(),
        Error::Http(_) | Error::BadUri(_) => "this is not an http or https address".to_owned(),
        Error::Io(error) if is_certificate(&error) => {
            format!("{error}; if your network has an authority of its own, set SSL_CERT_FILE to its certificate")
        }
        Error::Io(error) => error.to_string(),
        other => other.to_string(),
    }
}

fn is_certificate(error: &std::io::Error) -> bool {
    matches!(error.get_ref().and_then(|inner| inner.downcast_ref()), Some(rustls::Error::InvalidCertificate(_)))
}

fn is_transient(error: &Error) -> bool {
    match error {
        Error::Io(error) => !is_certificate(error),
        Error::StatusCode(408 | 429 | 500..) | Error::Timeout(_) | Error::HostNotFound | Error::ConnectionFailed => {
            true
        }
        _ => false,
    }
}
