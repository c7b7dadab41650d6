//! The IRIs of Knora's own ontologies that the code has to know by name.

/// `knora-base`, the internal schema.
pub mod kb {
    crate::sparql::vocabulary! {
        "http://www.knora.org/ontology/knora-base#";
        ATTACHED_TO_PROJECT = "attachedToProject";
        ATTACHED_TO_USER = "attachedToUser";
        CAN_BE_INSTANTIATED = "canBeInstantiated";
        CREATION_DATE = "creationDate";
        DELETE_DATE = "deleteDate";
        DIM_X = "dimX";
        DIM_Y = "dimY";
        EXTERNAL_URL = "externalUrl";
        FILE_VALUE = "FileValue";
        HAS_AUTHORSHIP = "hasAuthorship";
        HAS_COPYRIGHT_HOLDER = "hasCopyrightHolder";
        HAS_FILE_VALUE = "hasFileValue";
        HAS_LICENSE = "hasLicense";
        HAS_LINK_TO = "hasLinkTo";
        HAS_LINK_TO_VALUE = "hasLinkToValue";
        HAS_MAPPING_ELEMENT = "hasMappingElement";
        HAS_PERMISSIONS = "hasPermissions";
        HAS_RESOURCE_AUTHORSHIP = "hasResourceAuthorship";
        HAS_ROOT_NODE = "hasRootNode";
        HAS_STANDOFF_LINK_TO = "hasStandoffLinkTo";
        HAS_STANDOFF_LINK_TO_VALUE = "hasStandoffLinkToValue";
        HAS_SUB_LIST_NODE = "hasSubListNode";
        HAS_TEXT_VALUE_TYPE = "hasTextValueType";
        HAS_VALUE = "hasValue";
        INTERNAL_FILENAME = "internalFilename";
        INTERNAL_MIME_TYPE = "internalMimeType";
        IS_DELETED = "isDeleted";
        IS_EDITABLE = "isEditable";
        IS_REGION_PREVIEW_OF = "isRegionPreviewOf";
        LAST_MODIFICATION_DATE = "lastModificationDate";
        LIST_NODE = "ListNode";
        LIST_NODE_POSITION = "listNodePosition";
        MAPPING_HAS_STANDOFF_CLASS = "mappingHasStandoffClass";
        MAPPING_HAS_STANDOFF_DATA_TYPE_CLASS = "mappingHasStandoffDataTypeClass";
        MAPPING_HAS_STANDOFF_PROPERTY = "mappingHasStandoffProperty";
        MAPPING_HAS_XML_ATTRIBUTE = "mappingHasXMLAttribute";
        MAPPING_HAS_XML_ATTRIBUTE_NAME = "mappingHasXMLAttributename";
        MAPPING_HAS_XML_CLASS = "mappingHasXMLClass";
        MAPPING_HAS_XML_NAMESPACE = "mappingHasXMLNamespace";
        MAPPING_HAS_XML_TAG_NAME = "mappingHasXMLTagname";
        OBJECT_CLASS_CONSTRAINT = "objectClassConstraint";
        OBJECT_DATATYPE_CONSTRAINT = "objectDatatypeConstraint";
        PREVIOUS_VALUE = "previousValue";
        RESOURCE = "Resource";
        RESOURCE_PROPERTY = "resourceProperty";
        STANDOFF_TAG = "StandoffTag";
        STANDOFF_TAG_HAS_END = "standoffTagHasEnd";
        STANDOFF_TAG_HAS_END_INDEX = "standoffTagHasEndIndex";
        STANDOFF_TAG_HAS_END_PARENT = "standoffTagHasEndParent";
        STANDOFF_TAG_HAS_INTERNAL_REFERENCE = "standoffTagHasInternalReference";
        STANDOFF_TAG_HAS_LINK = "standoffTagHasLink";
        STANDOFF_TAG_HAS_ORIGINAL_XML_ID = "standoffTagHasOriginalXMLID";
        STANDOFF_TAG_HAS_START = "standoffTagHasStart";
        STANDOFF_TAG_HAS_START_ANCESTOR = "standoffTagHasStartAncestor";
        STANDOFF_TAG_HAS_START_INDEX = "standoffTagHasStartIndex";
        STANDOFF_TAG_HAS_START_PARENT = "standoffTagHasStartParent";
        STANDOFF_TAG_HAS_UUID = "standoffTagHasUUID";
        SUBJECT_CLASS_CONSTRAINT = "subjectClassConstraint";
        VALUE = "Value";
        VALUE_CREATION_DATE = "valueCreationDate";
        VALUE_HAS_BOOLEAN = "valueHasBoolean";
        VALUE_HAS_CALENDAR = "valueHasCalendar";
        VALUE_HAS_COLOR = "valueHasColor";
        VALUE_HAS_COMMENT = "valueHasComment";
        VALUE_HAS_DECIMAL = "valueHasDecimal";
        VALUE_HAS_END_JDN = "valueHasEndJDN";
        VALUE_HAS_END_PRECISION = "valueHasEndPrecision";
        VALUE_HAS_GEOMETRY = "valueHasGeometry";
        VALUE_HAS_GEONAME_CODE = "valueHasGeonameCode";
        VALUE_HAS_INTEGER = "valueHasInteger";
        VALUE_HAS_INTERVAL_END = "valueHasIntervalEnd";
        VALUE_HAS_INTERVAL_START = "valueHasIntervalStart";
        VALUE_HAS_LANGUAGE = "valueHasLanguage";
        VALUE_HAS_LIST_NODE = "valueHasListNode";
        VALUE_HAS_MAPPING = "valueHasMapping";
        VALUE_HAS_ORDER = "valueHasOrder";
        VALUE_HAS_STANDOFF = "valueHasStandoff";
        VALUE_HAS_START_JDN = "valueHasStartJDN";
        VALUE_HAS_START_PRECISION = "valueHasStartPrecision";
        VALUE_HAS_STRING = "valueHasString";
        VALUE_HAS_TIME_STAMP = "valueHasTimeStamp";
        VALUE_HAS_URI = "valueHasUri";
        VALUE_HAS_UUID = "valueHasUUID";
    }
}

/// `knora-admin`, which describes projects, groups and users.
pub mod admin {
    crate::sparql::vocabulary! {
        "http://www.knora.org/ontology/knora-admin#";
        BELONGS_TO_PROJECT = "belongsToProject";
        PROJECT_SHORTCODE = "projectShortcode";
    }
}

/// `salsah-gui`, which says how an editor shows a property.
pub mod gui {
    crate::sparql::vocabulary! {
        "http://www.knora.org/ontology/salsah-gui#";
        ATTRIBUTE = "guiAttribute";
        ELEMENT = "guiElement";
        ORDER = "guiOrder";
    }
}

/// `knora-api` in the simple schema.
pub mod simple {
    crate::sparql::vocabulary! {
        "http://api.knora.org/ontology/knora-api/simple/v2#";
        DATE = "Date";
    }
}

/// `knora-api` in the complex schema.
pub mod complex {
    crate::sparql::vocabulary! {
        "http://api.knora.org/ontology/knora-api/v2#";
    }
}

/// OWL.
pub mod owl {
    crate::sparql::vocabulary! {
        "http://www.w3.org/2002/07/owl#";
        ANNOTATION_PROPERTY = "AnnotationProperty";
        CARDINALITY = "cardinality";
        CLASS = "Class";
        DATATYPE_PROPERTY = "DatatypeProperty";
        MAX_CARDINALITY = "maxCardinality";
        MIN_CARDINALITY = "minCardinality";
        OBJECT_PROPERTY = "ObjectProperty";
        ON_PROPERTY = "onProperty";
        ONTOLOGY = "Ontology";
    }
}

/// What every XML Schema datatype starts with.
pub const XSD_NAMESPACE: &str = "http://www.w3.org/2001/XMLSchema#";
/// What every IRI of the RDF vocabulary starts with.
pub const RDF_NAMESPACE: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
/// What every IRI of RDF Schema starts with.
pub const RDFS_NAMESPACE: &str = "http://www.w3.org/2000/01/rdf-schema#";
/// What every IRI of the standard standoff ontology starts with.
pub const STANDOFF_NAMESPACE: &str = "http://www.knora.org/ontology/standoff#";

/// The prefixes that a query may use without declaring them.
pub(super) const PREDECLARED: [(&str, &str); 7] = [
    ("rdf", RDF_NAMESPACE),
    ("rdfs", RDFS_NAMESPACE),
    ("xsd", XSD_NAMESPACE),
    ("owl", owl::NAMESPACE),
    ("fn", "http://www.w3.org/2005/xpath-functions#"),
    ("rdf4j", "http://rdf4j.org/schema/rdf4j#"),
    ("sesame", "http://www.openrdf.org/schema/sesame#"),
];

/// What well-known namespaces are usually called, the likeliest first.
pub(super) const CUSTOMARY: [(&str, &str); 10] = [
    ("knora-api", simple::NAMESPACE),
    ("knora-api", complex::NAMESPACE),
    ("knora-api-simple", simple::NAMESPACE),
    ("dc", "http://purl.org/dc/elements/1.1/"),
    ("dcterms", "http://purl.org/dc/terms/"),
    ("dct", "http://purl.org/dc/terms/"),
    ("foaf", "http://xmlns.com/foaf/0.1/"),
    ("prov", "http://www.w3.org/ns/prov#"),
    ("schema", "https://schema.org/"),
    ("skos", "http://www.w3.org/2004/02/skos/core#"),
];
