//! The addresses at which the server can be reached, and which pages may call it.

use axum::http::{HeaderMap, Uri, header};
use std::{
    net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr},
    str::FromStr,
};

/// Adapters with these names belong to containers, virtual machines and VPNs, which phones can seldom reach.
const VIRTUAL: [&str; 11] = ["docker", "br-", "veth", "virbr", "vmnet", "vbox", "tun", "utun", "wg", "tailscale", "zt"];

/// The address of a proxy in front of the server. It ends in a slash.
#[derive(Clone, Debug)]
pub struct PublicUrl {
    pub text: String,
    authority: String,
}

impl FromStr for PublicUrl {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let authority = authority(text).filter(|_| !text.contains(['?', '#']));
        let authority = authority.ok_or("it must look like https://example.org/class/")?;
        Ok(Self { text: format!("{}/", text.trim_end_matches('/')), authority })
    }
}

/// The host of a web address, with its port unless that is the scheme's usual one.
fn authority(address: &str) -> Option<String> {
    let uri: Uri = address.parse().ok()?;
    let usual = match uri.scheme_str()? {
        "http" => ":80",
        "https" => ":443",
        _ => return None,
    };
    let authority = uri.authority()?.as_str();
    Some(authority.strip_suffix(usual).unwrap_or(authority).to_ascii_lowercase())
}

/// The address for the computer that runs the server.
pub fn own(bound: SocketAddr) -> String {
    let ip = match bound.ip() {
        IpAddr::V4(Ipv4Addr::UNSPECIFIED) => Ipv4Addr::LOCALHOST.into(),
        IpAddr::V6(Ipv6Addr::UNSPECIFIED) => Ipv6Addr::LOCALHOST.into(),
        ip => ip,
    };
    url(ip, bound.port())
}

fn url(ip: IpAddr, port: u16) -> String {
    format!("http://{}/", SocketAddr::new(ip, port))
}

/// The addresses for phones, likeliest first. They are looked up each time, as a laptop changes network.
pub fn for_phones(bound: SocketAddr, public: Option<&PublicUrl>) -> Vec<String> {
    match public {
        Some(public) => vec![public.text.clone()],
        None if bound.ip().is_loopback() => Vec::new(),
        None if bound.ip().is_unspecified() => {
            let adapters = if_addrs::get_if_addrs().unwrap_or_default();
            ranked(bound, adapters.iter().map(|adapter| (adapter.name.as_str(), adapter.ip())).collect())
        }
        None => vec![own(bound)],
    }
}

fn ranked(bound: SocketAddr, mut adapters: Vec<(&str, IpAddr)>) -> Vec<String> {
    adapters.retain(|(_, ip)| match ip {
        IpAddr::V4(ip) => !ip.is_loopback() && !ip.is_link_local(),
        IpAddr::V6(ip) => bound.is_ipv6() && !ip.is_loopback() && !ip.is_unicast_link_local(),
    });
    let is_virtual = |name: &str| VIRTUAL.iter().any(|prefix| name.to_lowercase().starts_with(prefix));
    adapters.sort_by_key(|(name, ip)| (is_virtual(name), ip.is_ipv6()));
    adapters.into_iter().map(|(_, ip)| url(ip, bound.port())).collect()
}

/// Whether a WebSocket comes from this server's own page. A page cannot choose any of these headers. Only browsers
/// send an origin, and another program could send any, so one without an origin passes.
pub fn origin_allowed(headers: &HeaderMap, public: Option<&PublicUrl>) -> bool {
    let Some(origin) = headers.get(header::ORIGIN) else { return true };
    let Some(origin) = origin.to_str().ok().and_then(authority) else { return false };
    let hosts = ["host", "x-forwarded-host"].into_iter().filter_map(|name| headers.get(name)?.to_str().ok());
    hosts.chain(public.map(|public| public.authority.as_str())).any(|host| host.eq_ignore_ascii_case(&origin))
}

/// Who is calling. Behind a proxy on this computer, that is the address which the proxy added last.
pub fn caller(peer: IpAddr, headers: &HeaderMap, public: Option<&PublicUrl>) -> IpAddr {
    let forwarded = || headers.get_all("x-forwarded-for").iter().next_back()?.to_str().ok()?.rsplit(',').next();
    let proxied = public.is_some() && peer.to_canonical().is_loopback();
    forwarded().filter(|_| proxied).and_then(|address| address.trim().parse().ok()).unwrap_or(peer)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn headers(pairs: &[(&'static str, &str)]) -> HeaderMap {
        pairs.iter().map(|(name, value)| (name.parse().unwrap(), value.parse().unwrap())).collect()
    }

    #[test]
    fn real_adapters_come_before_virtual_ones() {
        let adapters = [("lo", "127.0.0.1"), ("docker0", "172.17.0.1"), ("en0", "2001:db8::1"), ("en0", "192.0.2.7")];
        let adapters = adapters.map(|(name, ip)| (name, ip.parse().unwrap())).to_vec();
        let everywhere = "0.0.0.0:8080".parse().unwrap();
        assert_eq!(ranked(everywhere, adapters), ["http://192.0.2.7:8080/", "http://172.17.0.1:8080/"]);
        assert_eq!(own(everywhere), "http://127.0.0.1:8080/");
    }

    #[test]
    fn only_its_own_page_may_connect() {
        let public: PublicUrl = "https://Example.org:443/class".parse().unwrap();
        let allowed = |origin| origin_allowed(&headers(&[("host", "laptop:8080"), ("origin", origin)]), Some(&public));
        assert!(allowed("http://laptop:8080") && allowed("https://example.org"));
        for origin in ["http://laptop:8081", "http://laptop", "https://example.org.test", "null", ""] {
            assert!(!allowed(origin), "{origin}");
        }
    }

    #[test]
    fn only_a_declared_local_proxy_names_the_caller() {
        let (public, forwarded) = ("https://example.org".parse().ok(), [("x-forwarded-for", "192.0.2.1, 192.0.2.2")]);
        let caller = |peer: [u8; 4], public| caller(peer.into(), &headers(&forwarded), public).to_string();
        assert_eq!(caller([127, 0, 0, 1], public.as_ref()), "192.0.2.2");
        assert_eq!(caller([127, 0, 0, 1], None), "127.0.0.1");
        assert_eq!(caller([192, 0, 2, 9], public.as_ref()), "192.0.2.9");
    }
}
