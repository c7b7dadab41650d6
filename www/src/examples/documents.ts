// Two documents to compare. They differ much in layout, and little in what they say.

export const BEFORE = `@prefix : <https://example.org/books/> .
@prefix schema: <https://schema.org/> .

:metamorphosis schema:author :merian ;
  schema:description "Sixty plates of tropical insects."@en ;
  schema:publication [
    schema:location "Amsterdam" ;
    schema:publishedBy "the author" ] .`;

export const AFTER = `PREFIX : <https://example.org/books/>
PREFIX schema: <https://schema.org/>

:merian schema:birthPlace "Frankfurt" .
_:printing schema:publishedBy "Gerard Valck" ;
  schema:location "Amsterdam" .
:metamorphosis schema:publication _:printing ; schema:author :merian ;
  schema:description "Sixty plates of Surinamese insects."@en .`;
