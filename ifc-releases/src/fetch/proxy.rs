//! Which proxy serves an address, by the variables that curl reads and in its order.

use std::net::IpAddr;

use ureq::Proxy;
use ureq::http::Uri;

use super::Environment;

/// The error names the variable and not its value, which may hold a password.
pub(super) fn for_address(address: &Uri, environment: &Environment) -> Result<Option<Proxy>, String> {
    let first = |names: &[&'static str]| names.iter().find_map(|&name| Some((name, environment.text(name)?)));
    let exceptions = first(&["no_proxy", "NO_PROXY"]);
    if exceptions.is_some_and(|(_, list)| is_excepted(address.host().unwrap_or_default(), &list)) {
        return Ok(None);
    }
    // HTTP_PROXY in upper case is left out, since a CGI server sets it from a request's header.
    let own: &[_] =
        if address.scheme_str() == Some("https") { &["https_proxy", "HTTPS_PROXY"] } else { &["http_proxy"] };
    let Some((name, value)) = first(own).or_else(|| first(&["all_proxy", "ALL_PROXY"])) else { return Ok(None) };
    Proxy::new(value.trim()).map(Some).map_err(|_| format!("{name} is not the address of a proxy"))
}

fn is_excepted(host: &str, list: &str) -> bool {
    let host = host.trim_matches(['[', ']']).trim_end_matches('.').to_ascii_lowercase();
    let mut entries = list.split([',', ' ', '\t']).filter(|entry| !entry.is_empty());
    entries.any(|entry| match host.parse() {
        _ if entry == "*" => true,
        Ok(address) => is_in_range(address, entry),
        Err(_) => {
            let domain = entry.trim_start_matches("*.").trim_matches('.').to_ascii_lowercase();
            host.strip_suffix(&domain).is_some_and(|front| front.is_empty() || front.ends_with('.'))
        }
    })
}

/// `range` is one address, or one with the length of its prefix: `10.0.0.0/8`.
fn is_in_range(address: IpAddr, range: &str) -> bool {
    let (start, length) = range.split_once('/').map_or((range, None), |(start, length)| (start, Some(length)));
    let (shared_bits, width) = match (address, start.trim_matches(['[', ']']).parse()) {
        (IpAddr::V4(address), Ok(IpAddr::V4(start))) => ((address.to_bits() ^ start.to_bits()).leading_zeros(), 32),
        (IpAddr::V6(address), Ok(IpAddr::V6(start))) => ((address.to_bits() ^ start.to_bits()).leading_zeros(), 128),
        _ => return false,
    };
    length.map_or(Ok(width), str::parse).is_ok_and(|length| shared_bits >= length)
}

/// These tests only choose a proxy, and connect to nothing.
#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exceptions_are_domains_and_ranges_between_commas_or_spaces() {
        let list = "localhost, .corp.example ,Lab.example. 10.0.0.0/8,192.168.1.7 fd00::/8,::1";
        for host in
            ["localhost", "corp.example", "a.b.CORP.example.", "lab.example", "10.200.0.1", "[fd12::1]", "[::1]"]
        {
            assert!(is_excepted(host, list), "{host}");
        }
        for host in ["notcorp.example", "example", "11.0.0.1", "192.168.1.70", "[fe80::1]"] {
            assert!(!is_excepted(host, list), "{host}");
        }
        assert!(is_excepted("anything", "*") && !is_excepted("10.0.0.1", "10.0.0.1/33,0.1,."));
    }

    #[test]
    fn each_scheme_has_its_own_variable_before_the_general_one() {
        let chosen = |address: &'static str, variables: &[(&str, &str)]| {
            for_address(&Uri::from_static(address), &Environment::of(variables)).map(|it| it.map(|it| it.port()))
        };
        let all = [("ALL_PROXY", "p:1"), ("HTTPS_PROXY", "p:2"), ("http_proxy", "p:3"), ("https_proxy", "p:4")];
        assert_eq!(chosen("https://a.example/", &all), Ok(Some(4)));
        assert_eq!(chosen("https://a.example/", &all[..3]), Ok(Some(2)));
        assert_eq!(chosen("http://a.example/", &all), Ok(Some(3)));
        assert_eq!(chosen("http://a.example/", &all[..2]), Ok(Some(1)));
        assert_eq!(chosen("https://a.example/", &all[2..3]), Ok(None));
        assert_eq!(chosen("http://a.example/", &[("HTTP_PROXY", "p:1"), ("https_proxy", "p:2")]), Ok(None));
        let refusal = chosen("http://a.example/", &[("http_proxy", "ftp://me:secret@p")]);
        assert_eq!(refusal, Err("http_proxy is not the address of a proxy".to_owned()));
    }
}
