//! The routes. Every address that the server gives out is relative, so a proxy may put it under any path.

use super::{addresses, assets::Assets, listener::BoundedListener, rooms::Rooms, session};
use crate::protocol::{hello::tidy_code, limits};
use axum::{
    Router,
    extract::{ConnectInfo, State, WebSocketUpgrade},
    http::{HeaderMap, StatusCode, Uri},
    response::{IntoResponse, Redirect, Response},
    routing::get,
    serve::ListenerExt,
};
use std::{io, net::SocketAddr, sync::Arc};
use tokio::net::TcpListener;

/// The default is sixteen times this, for every phone.
const READ_BUFFER: usize = 8 * 1024;

/// Serves until the process ends.
pub async fn serve(listener: TcpListener, rooms: Arc<Rooms>, assets: Assets) -> io::Result<()> {
    let assets = Arc::new(assets);
    let file = async move |uri: Uri, headers: HeaderMap| {
        if let Some(location) = join_page(uri.path()) {
            return Redirect::temporary(&location).into_response();
        }
        let name = uri.path().trim_start_matches('/');
        assets.respond(if name.is_empty() { "index.html" } else { name }, &headers).await
    };
    let router = Router::new().route("/socket", get(socket)).fallback(get(file)).with_state(rooms);
    // axum passes on the peer's address from a custom listener only through this wrapper.
    let listener = BoundedListener::new(listener).tap_io(|_| {});
    axum::serve(listener, router.into_make_service_with_connect_info::<SocketAddr>()).await
}

/// Where `/join` leads, however it is typed, and with any code that follows it.
fn join_page(path: &str) -> Option<String> {
    let typed = path.replace("%20", "");
    let typed = typed.trim_matches(['/', '.']);
    let (word, code) = typed.split_once('/').unwrap_or((typed, ""));
    if !word.eq_ignore_ascii_case("join") {
        return None;
    }
    let home = match path.matches('/').count() {
        0 | 1 => "./".into(),
        slashes => "../".repeat(slashes - 1),
    };
    let code = tidy_code(code);
    Some(if code.is_empty() { format!("{home}#join") } else { format!("{home}#join={code}") })
}

async fn socket(
    State(rooms): State<Arc<Rooms>>,
    ConnectInfo(peer): ConnectInfo<SocketAddr>,
    headers: HeaderMap,
    upgrade: WebSocketUpgrade,
) -> Response {
    let public = rooms.site.public.as_ref();
    if !addresses::origin_allowed(&headers, public) {
        let why = "This origin is not the server's own. Behind a proxy, start the server with --public-url.";
        return (StatusCode::FORBIDDEN, why).into_response();
    }
    let caller = addresses::caller(peer.ip(), &headers, public);
    upgrade
        .read_buffer_size(READ_BUFFER)
        .max_frame_size(limits::FRAME_BYTES)
        .max_message_size(limits::FRAME_BYTES)
        .on_upgrade(move |socket| session::run(socket, rooms, caller))
}
