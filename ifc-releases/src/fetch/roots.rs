//! The certificate authorities that a download trusts.

use std::sync::Arc;

use ureq::tls::{Certificate, RootCerts};

use super::Environment;

/// Those of `SSL_CERT_FILE` and `SSL_CERT_DIR`, or else the system's, or Mozilla's on a system that has none.
pub(super) fn trusted(environment: &Environment) -> Result<RootCerts, String> {
    let (file, folder) = (environment.path("SSL_CERT_FILE"), environment.path("SSL_CERT_DIR"));
    let is_chosen = file.or(folder).is_some();
    let mut loaded = match is_chosen {
        true => rustls_native_certs::load_certs_from_paths(file, None),
        false => rustls_native_certs::load_native_certs(),
    };
    for folder in folder.into_iter().flat_map(std::env::split_paths) {
        loaded.certs.extend(rustls_native_certs::load_certs_from_paths(None, Some(&folder)).certs);
    }
    if !loaded.certs.is_empty() {
        let roots = loaded.certs.iter().map(|der| Certificate::from_der(der).to_owned());
        return Ok(RootCerts::Specific(Arc::new(roots.collect())));
    }
    let Some(path) = file.or(folder) else { return Ok(RootCerts::WebPki) };
    let variable = if file.is_some() { "SSL_CERT_FILE" } else { "SSL_CERT_DIR" };
    let reason = loaded.errors.first().map_or("it holds no certificate".to_owned(), ToString::to_string);
    Err(format!("{variable} names {}, which cannot be used: {reason}", path.display()))
}
