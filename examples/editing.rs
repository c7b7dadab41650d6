//! The editing loop in Rust, on the in-memory store: `cargo run --example editing`.

use std::time::{Duration, SystemTime};

use recension::Result;
use recension::diff::diff;
use recension::gravsearch::{Model, Options, Request, Search};
use recension::rdf::{Terms, parse};
use recension::revision::{Dataset, IfVersion, UpdateOptions};
use recension::store::{BoxFuture, Clock, MemoryStore};

const EDITOR: &str = "https://example.org/users/editor";

const RECORD: &str = r#"
    PREFIX : <https://example.org/books/>
    PREFIX schema: <https://schema.org/>
    :algae a schema:Book ; schema:name "British Algae" ; schema:copyrightYear 1834 ."#;

const QUERY: &str = "
    PREFIX knora-api: <http://api.knora.org/ontology/knora-api/simple/v2#>
    PREFIX schema: <https://schema.org/>
    CONSTRUCT { ?book knora-api:isMainResource true }
    WHERE { ?book schema:copyrightYear ?year FILTER(?year > 1840) }";

/// The library never reads the time for itself. Under an async runtime, `sleep` would use that runtime's timer.
struct SystemClock;

impl Clock for SystemClock {
    fn now(&self) -> f64 {
        SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_millis() as f64
    }

    fn sleep(&self, milliseconds: u32) -> BoxFuture<'_, ()> {
        Box::pin(async move { std::thread::sleep(Duration::from_millis(milliseconds.into())) })
    }
}

fn main() -> Result<()> {
    pollster::block_on(edit())
}

async fn edit() -> Result<()> {
    let mut terms = Terms::new();
    let before = parse(&mut terms, RECORD, Default::default())?;
    let after = parse(&mut terms, &RECORD.replace("1834", "1843"), Default::default())?;
    println!("{}", diff(&terms, &before, &after, &Default::default()));

    let store = MemoryStore::new();
    let books = Dataset::open(&store, &SystemClock, "https://example.org/books/")?;
    let created = books.create(&terms, &before.quads, EDITOR).await?;
    let options = UpdateOptions { if_version: IfVersion::One(created[0].version.clone()), ..Default::default() };
    books.update(&terms, &after.quads, EDITOR, options).await?;

    let search = Search::open(&store, Options { model: Model::Rdf, ..Default::default() }, None).await?;
    for book in search.run(&store, QUERY, &Request::default()).await?.resources {
        println!("Printed after 1840: {}", book.iri);
    }
    Ok(())
}
