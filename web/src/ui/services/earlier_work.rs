//! Moves work that was put aside into the browser's database, and lists it.

use crate::ui::platform::{database::Texts, storage::LocalStorage};
use lidgpr_model::editor::earlier::{self, Filing, Piece};

async fn file(text: &str, filing: fn(&[String], &str) -> Filing) -> Option<()> {
    let texts = Texts::open().await?;
    let Filing { put, delete } = filing(&texts.keys().await?, text);
    if let Some(key) = put {
        texts.put(&key, text).await?;
    }
    for key in delete {
        texts.delete(&key).await?;
    }
    texts.finish().await
}

/// Files what waits in local storage, and then `aside`. Returns the texts that neither store has taken.
pub async fn keep(mut aside: Vec<String>) -> Vec<String> {
    let waiting = earlier::waiting(&LocalStorage);
    aside.retain(|text| !waiting.contains(text));
    for text in waiting.iter().rev() {
        if file(text, Filing::adding).await.is_some() {
            earlier::remove_waiting(&LocalStorage, text);
        }
    }
    let mut refused = Vec::new();
    for text in aside {
        if file(&text, Filing::adding).await.is_none() {
            refused.push(text);
        }
    }
    refused
}

pub async fn remove(text: &str) {
    earlier::remove_waiting(&LocalStorage, text);
    file(text, Filing::removing).await;
}

/// Newest first.
pub async fn list() -> Vec<Piece> {
    let waiting = earlier::waiting(&LocalStorage);
    let filed = async { Texts::open().await?.all().await }.await.unwrap_or_default();
    earlier::pieces(waiting.into_iter().chain(filed.into_iter().rev()).collect())
}
