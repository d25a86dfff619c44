//! The page's files, from inside the binary or from a folder.

use axum::{
    body::Bytes,
    http::{HeaderMap, StatusCode, header},
    response::{IntoResponse, Response},
};
use std::{
    collections::HashMap,
    fs,
    hash::{DefaultHasher, Hash, Hasher},
    io,
    path::Path,
};
use tokio::sync::OnceCell;

/// Written by build.rs. Empty if the page had not been built.
const EMBEDDED: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/page_files.rs"));

/// A student who types the bare address gets the playground, so this goes above it. class.css styles it.
const DOOR: &str = r##"<nav class="class-door" aria-label="Live class">Here for a live class? <a href="#join">Join a class</a></nav>"##;

struct Asset {
    bytes: Bytes,
    tag: String,
    /// A whole class loads the page at once, over one wireless network.
    deflated: OnceCell<Bytes>,
}

pub struct Assets(HashMap<String, Asset>);

impl Assets {
    /// `None` if the binary was built without the page. A debug build has none inside, and reads `dist` instead.
    pub fn embedded() -> Option<Self> {
        if cfg!(debug_assertions) && EMBEDDED.is_empty() {
            return Self::read(Path::new("dist")).ok()?;
        }
        Self::of(EMBEDDED.iter().map(|&(name, bytes)| (name.into(), Bytes::from_static(bytes))))
    }

    /// `None` if the folder has no index.html. Only files of the page's kinds are read, and none in other folders.
    pub fn read(folder: &Path) -> io::Result<Option<Self>> {
        let mut files = Vec::new();
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let name = entry.file_name().to_string_lossy().into_owned();
            if content_type(&name).is_some() && entry.path().is_file() {
                files.push((name, fs::read(entry.path())?.into()));
            }
        }
        Ok(Self::of(files.into_iter()))
    }

    fn of(files: impl Iterator<Item = (String, Bytes)>) -> Option<Self> {
        let assets = files.map(|(name, bytes)| {
            let bytes = if name == "index.html" { with_door(&bytes) } else { bytes };
            let mut hasher = DefaultHasher::new();
            bytes.hash(&mut hasher);
            (name, Asset { bytes, tag: format!("W/\"{:x}\"", hasher.finish()), deflated: OnceCell::new() })
        });
        Some(Self(assets.collect())).filter(|assets| assets.0.contains_key("index.html"))
    }

    pub async fn respond(&self, name: &str, request: &HeaderMap) -> Response {
        let Some(asset) = self.0.get(name) else {
            return (StatusCode::NOT_FOUND, "There is no such file. To join a class, end the address with /join.")
                .into_response();
        };
        let asked = |name| request.get(name).and_then(|value| value.to_str().ok()).unwrap_or_default();
        let headers = [
            (header::CONTENT_TYPE, content_type(name).unwrap_or("application/octet-stream")),
            (header::ETAG, &asset.tag),
            (header::CACHE_CONTROL, "no-cache"),
            (header::VARY, "accept-encoding"),
            (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
            (header::X_FRAME_OPTIONS, "SAMEORIGIN"),
        ];
        if asked(header::IF_NONE_MATCH) == asset.tag {
            return (StatusCode::NOT_MODIFIED, headers).into_response();
        }
        let takes_deflate = asked(header::ACCEPT_ENCODING).split(',').any(|coding| coding.trim() == "deflate");
        if takes_deflate && !name.ends_with(".zip") {
            let bytes = asset.bytes.clone();
            let deflate = move || Bytes::from(miniz_oxide::deflate::compress_to_vec_zlib(&bytes, 6));
            if let Ok(deflated) = asset.deflated.get_or_try_init(|| tokio::task::spawn_blocking(deflate)).await {
                return (headers, [(header::CONTENT_ENCODING, "deflate")], deflated.clone()).into_response();
            }
        }
        (headers, asset.bytes.clone()).into_response()
    }
}

fn with_door(page: &[u8]) -> Bytes {
    String::from_utf8_lossy(page).replacen("<body>", &format!("<body>{DOOR}"), 1).into()
}

fn content_type(name: &str) -> Option<&'static str> {
    Some(match name.rsplit_once('.')?.1 {
        "html" => "text/html; charset=utf-8",
        "js" => "text/javascript",
        "wasm" => "application/wasm",
        "css" => "text/css",
        "json" => "application/json",
        "svg" => "image/svg+xml",
        "png" => "image/png",
        "txt" => "text/plain; charset=utf-8",
        "zip" => "application/zip",
        "woff2" => "font/woff2",
        _ => return None,
    })
}
