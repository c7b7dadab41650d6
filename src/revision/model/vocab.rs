//! The terms of the stored format.

use oxrdf::NamedNodeRef;

/// `oxrdf` has it only with RDF 1.2.
pub const REIFIES: NamedNodeRef<'static> = NamedNodeRef::new_unchecked(crate::rdf::vocab::rdf::REIFIES);

/// OSF's terms, used in the revisions graph.
pub mod wsf {
    pub use crate::store::graphs::REVISION_CLASS as REVISION;

    crate::sparql::vocabulary! { "http://purl.org/ontology/wsf#";
        REVISION_URI = "revisionUri";
        FROM_DATASET = "fromDataset";
        REVISION_TIME = "revisionTime";
        PERFORMER = "performer";
        REVISION_STATUS = "revisionStatus";
    }
}

/// The terms of OWL that decide which record a node belongs to.
#[allow(dead_code)] // Its `NAMESPACE` has no use.
pub mod owl {
    crate::sparql::vocabulary! { "http://www.w3.org/2002/07/owl#";
        ANNOTATED_SOURCE = "annotatedSource";
        ONTOLOGY = "Ontology";
        IMPORTS = "imports";
    }
}

/// Recension's own terms.
pub mod rcn {
    crate::sparql::vocabulary! { "urn:recension:vocab:";
        FORMAT_VERSION = "formatVersion";
        // Records
        HOLDER = "Holder";
        // Heads
        RECORD = "record";
        VERSION = "version";
        TIME = "time";
        CLOCK_TIME = "clockTime";
        PREVIOUS_TIME = "previousTime";
        CONTENT = "content";
        PUBLISHED_REVISION = "publishedRevision";
        LAST_WRITE = "lastWrite";
        LAST_REVISION = "lastRevision";
        REVISION_NUMBER = "revisionNumber";
        ENTRY_NUMBER = "entryNumber";
        NODE = "node";
        // Snapshots
        PERFORMER = "performer";
        UNKNOWN_PERFORMER = "unknownPerformer";
        REASON = "reason";
        BASE_VERSION = "baseVersion";
        PARTS = "parts";
        TEXT = "text";
        NODE_OF = "nodeOf";
        PROPOSES_RECORD = "proposesRecord";
        // The publication log
        ACTION = "action";
        SNAPSHOT = "snapshot";
        STATUS = "status";
        STEP = "step";
        REPLACES = "replaces";
        NOT_KEPT = "notKept";
        // The journal
        JOURNAL = "journal";
        POSITION = "position";
        PLACE = "place";
        CHANGE_STATE = "changeState";
        AUTHOR = "author";
        SCOPE = "scope";
        WHOLE = "whole";
        BY_REVISION = "byRevision";
        DECIDES = "decides";
        AMENDS = "amends";
        REVERTS = "reverts";
        COMMENTS_ON = "commentsOn";
        COMMENT = "comment";
        TAG = "tag";
        PREFIXES = "prefixes";
        BECOMES = "becomes";
        TOUCHES = "touches";
        UNCONFIRMED = "unconfirmed";
        // Claims
        STATE = "state";
        OPEN = "open";
        LEASE = "lease";
        ACTIVE = "active";
        OPENED_AT = "openedAt";
        REPEATS = "repeats";
        SPELLING = "spelling";
        TICKET = "ticket";
        TURN = "turn";
        BLOCKS = "blocks";
        MARK = "mark";
        SEALED = "sealed";
        SEALED_AT = "sealedAt";
        SEALED_FOR = "sealedFor";
        // The claims of format 1
        CLAIMS = "claims";
        // Staging
        STAGED = "staged";
        PLACEHOLDER = "standIn";
        STANDS_FOR = "standsFor";
        CLEARS_LIVE = "clearsLive";
        CLEARS_LISTED = "clearsListed";
        CLEARS_STATUS = "clearsStatus";
        CLEARS_REVISION = "clearsRevision";
        CLEARS_LEDGER = "clearsLedger";
    }
}
