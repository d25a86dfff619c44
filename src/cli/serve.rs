//! `lidgpr serve`

use crate::server::{
    addresses::{self, PublicUrl},
    assets::Assets,
    http,
    rooms::{Rooms, Site},
    store,
};
use std::{
    error::Error,
    io::{ErrorKind, Write},
    path::PathBuf,
    sync::Arc,
};
use tokio::net::TcpListener;

const NO_PAGE: &str = "this lidgpr was built without the page, which a class needs.
In a clone of the repository, run scripts/class: it builds the page, puts it inside the binary and serves it.
Or build the page there with scripts/build, and pass its folder to this binary: lidgpr serve --page dist";

const ADVICE: &str = "If a phone cannot open the page, check that it is on the same network, and that this computer's \
firewall lets the port in.
Guest and campus Wi-Fi often keep devices apart. Then use a phone's hotspot, or a server behind a proxy.";

#[derive(clap::Args)]
pub struct Options {
    /// The address to listen on. 0.0.0.0 lets phones on the network in
    #[arg(long, default_value = "127.0.0.1")]
    host: String,
    /// 0 picks a free port
    #[arg(long, default_value_t = 8080)]
    port: u16,
    /// The address at which a proxy shows this server, such as https://example.org/class/
    #[arg(long, value_name = "URL")]
    public_url: Option<PublicUrl>,
    /// Where classes are kept for a restart [default: ~/.local/state/lidgpr/port-PORT]
    #[arg(long, value_name = "FOLDER")]
    state: Option<PathBuf>,
    /// Serve the built page in this folder, instead of the one inside the binary
    #[arg(long, value_name = "FOLDER")]
    page: Option<PathBuf>,
    /// Steps a second. Fewer suit a slow network
    #[arg(long, default_value_t = 5, value_parser = clap::value_parser!(u8).range(1..=200))]
    rate: u8,
}

pub fn run(options: &Options, out: &mut impl Write) -> Result<(), Box<dyn Error>> {
    let assets = match &options.page {
        None => Assets::embedded().ok_or(NO_PAGE)?,
        Some(folder) => Assets::read(folder)
            .map_err(|error| format!("cannot read {}: {error}", folder.display()))?
            .ok_or_else(|| format!("{} has no index.html; scripts/build writes the page to dist", folder.display()))?,
    };
    let runtime = tokio::runtime::Runtime::new()?;
    let host = options.host.trim_matches(['[', ']']);
    let port = options.port;
    let listener = runtime.block_on(TcpListener::bind((host, port))).map_err(|error| {
        let hint = if error.kind() == ErrorKind::AddrInUse { "; choose another with --port" } else { "" };
        format!("cannot listen on {host}, port {port}: {error}{hint}")
    })?;
    let bound = listener.local_addr()?;
    let folder = options.state.clone().unwrap_or_else(|| store::default_folder(bound.port()));
    let site = Site { bound, public: options.public_url.clone(), rate: options.rate.into() };
    let (rooms, notes) = Rooms::resume(site, folder.clone())
        .map_err(|error| format!("cannot use {}: {error}; choose another with --state", folder.display()))?;

    let own = options.public_url.as_ref().map_or(addresses::own(bound), |public| public.text.clone());
    writeln!(out, "{own}#host={}", rooms.store.host_token)?;
    out.flush()?;
    // Whoever started the server may have stopped reading, and that must not stop the class.
    let _ = writeln!(std::io::stderr(), "{}", guidance(options, &rooms, notes).join("\n"));
    Ok(runtime.block_on(http::serve(listener, Arc::new(rooms), assets))?)
}

fn guidance(options: &Options, rooms: &Rooms, notes: Vec<String>) -> Vec<String> {
    let Site { bound, public, .. } = &rooms.site;
    let mut lines =
        vec!["Open that address and press “Start a class”. Keep it to yourself: it holds a token.".to_string()];
    let for_phones = addresses::for_phones(*bound, public.as_ref());
    if public.is_some() {
        lines.push(format!("The proxy should pass its requests, WebSockets too, to {}", addresses::own(*bound)));
    } else if bound.ip().is_loopback() {
        lines.push("Only this computer can join. To let phones in, add --host 0.0.0.0".into());
    } else if for_phones.is_empty() {
        lines.push("This computer is on no network, so no phone can reach it yet.".into());
    } else {
        lines.push("Phones may reach this computer at:".into());
        lines.extend(for_phones.iter().map(|address| format!("  {address}join")));
        lines.push(ADVICE.into());
    }
    lines.extend(notes);
    let folder = rooms.store.folder().display();
    // The usual folder is named after the port, and 0 picks another each time.
    let port = (options.port == 0 && options.state.is_none()).then(|| format!(" with --port {}", bound.port()));
    lines.push(match rooms.store.check_writable() {
        Ok(()) => format!(
            "Ctrl-C stops the server. Started again{}, it resumes its classes from {folder}",
            port.unwrap_or_default()
        ),
        Err(error) => format!(
            "warning: cannot write to {folder}: {error}. Classes will be lost when the server stops; choose another \
             folder with --state"
        ),
    });
    lines
}
