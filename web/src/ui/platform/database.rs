//! Texts under keys in the browser's IndexedDB, which has far more room than local storage.

use idb::{Database, ObjectStore, Query, Transaction, TransactionMode, builder::ObjectStoreBuilder};
use wasm_bindgen::JsValue;

const NAME: &str = "lidgpr";
const STORE: &str = "earlier";

/// One transaction. Each method gives `None` if the browser refuses.
pub struct Texts {
    transaction: Transaction,
    store: ObjectStore,
}

fn strings(values: Vec<JsValue>) -> Vec<String> {
    values.iter().filter_map(JsValue::as_string).collect()
}

impl Texts {
    pub async fn open() -> Option<Self> {
        let builder = Database::builder(NAME).version(1).add_object_store(ObjectStoreBuilder::new(STORE));
        let database = builder.build().await.ok()?;
        let transaction = database.transaction(&[STORE], TransactionMode::ReadWrite).ok()?;
        // It closes once the transaction is over.
        database.close();
        Some(Self { store: transaction.object_store(STORE).ok()?, transaction })
    }

    pub async fn keys(&self) -> Option<Vec<String>> {
        self.store.get_all_keys(None, None).ok()?.await.ok().map(strings)
    }

    /// In the order of their keys.
    pub async fn all(&self) -> Option<Vec<String>> {
        self.store.get_all(None, None).ok()?.await.ok().map(strings)
    }

    pub async fn put(&self, key: &str, text: &str) -> Option<()> {
        self.store.put(&text.into(), Some(&key.into())).ok()?.await.ok().map(drop)
    }

    pub async fn delete(&self, key: &str) -> Option<()> {
        self.store.delete(Query::Key(key.into())).ok()?.await.ok()
    }

    /// Waits until the changes are stored.
    pub async fn finish(self) -> Option<()> {
        self.transaction.await.ok()?.is_committed().then_some(())
    }
}
