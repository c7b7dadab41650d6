//! How an endpoint reads what servers send, and above all what they send when they fail.

use std::cell::RefCell;

use pollster::block_on;
use recension::store::{BoxFuture, Clock, Endpoint, EndpointOptions, Request, Response, Store, Transport};
use recension::{ErrorCode, Result};

const JSON_TYPE: (&str, &str) = ("Content-Type", "application/sparql-results+json");
const JSON: &str = r#"{"head":{"vars":["n"]},"results":{"bindings":[
  {"n":{"type":"typed-literal","datatype":"http://www.w3.org/2001/XMLSchema#integer","value":"7"}},{}]}}"#;
const XML_TYPE: (&str, &str) = ("Content-Type", "application/sparql-results+xml");
const XML: &str = r#"<sparql xmlns="http://www.w3.org/2005/sparql-results#"><head><variable name="n"/></head><results>
  <result><binding name="n"><literal>7</literal></binding></result><result></result></results></sparql>"#;

/// Always gives the same response, and notes each pause that it is asked to make.
struct Canned<'a>(Response, Option<&'a RefCell<Vec<u32>>>);

impl Transport for Canned<'_> {
    fn post<'a>(&'a self, _: &'a Request<'a>) -> BoxFuture<'a, Result<Response>> {
        Box::pin(async { Ok(self.0.clone()) })
    }
}

impl Clock for Canned<'_> {
    /// Ten seconds into 1970.
    fn now(&self) -> f64 {
        10_000.0
    }

    fn sleep(&self, milliseconds: u32) -> BoxFuture<'_, ()> {
        Box::pin(async move { self.1.expect("no pause is due").borrow_mut().push(milliseconds) })
    }
}

fn response(status: u16, headers: &[(&str, &str)], body: &str) -> Response {
    let headers = headers.iter().map(|&(name, value)| (name.into(), value.into())).collect();
    Response { status, headers, body: body.into() }
}

fn answering(status: u16, headers: &[(&str, &str)], body: &str) -> Endpoint<Canned<'static>> {
    let options = EndpointOptions {
        query_url: "https://editor:open%20sesame@store.example/sparql?key=url-key".into(),
        headers: vec![("X-Token".into(), "Bearer header-token".into()), ("X-Key".into(), "a/b&c\"é".into())],
        ..EndpointOptions::default()
    };
    Endpoint::new(options, Canned(response(status, headers, body), None))
}

/// The pauses that a query makes before it gives up on a store that always answers so.
fn pauses(status: u16, headers: &[(&str, &str)]) -> Vec<u32> {
    let pauses = RefCell::default();
    let endpoint = Endpoint::new(EndpointOptions::default(), Canned(response(status, headers, "busy"), Some(&pauses)));
    assert_eq!(block_on(endpoint.select("")).unwrap_err().status(), Some(status));
    pauses.take()
}

#[test]
fn results_are_read_whole_or_not_at_all() {
    for (media_type, body) in [(JSON_TYPE, JSON), (XML_TYPE, XML)] {
        let solutions = block_on(answering(200, &[media_type], body).select("")).unwrap();
        assert_eq!(solutions.iter().map(|row| row.text("n")).collect::<Vec<_>>(), [Some("7"), None]);
        for end in 0..body.len() {
            let cut = block_on(answering(200, &[media_type], &body[..end]).select(""));
            assert_eq!(cut.map_err(|error| error.code()), Err(ErrorCode::Endpoint), "{}", &body[..end]);
        }
    }
}

#[test]
fn xml_results_have_terms_of_every_kind() {
    let select = |term: &str| {
        let solutions = block_on(answering(200, &[XML_TYPE], &XML.replace("<literal>7</literal>", term)).select(""));
        solutions.map(|it| it.rows[0][0].as_ref().unwrap().to_string()).map_err(|error| error.code())
    };
    for (xml, expected) in [
        ("\n <uri>urn:a?b&amp;c</uri>\n", "<urn:a?b&c>"),
        ("<bnode>b0</bnode>", "_:b0"),
        ("<literal/>", r#""""#),
        ("<literal> a<!-- b --><![CDATA[<c>]]>&#13;</literal>", r#"" a<c>\r""#),
        (r#"<literal xml:lang="de-CH">Mühle</literal>"#, r#""Mühle"@de-ch"#),
        (r#"<literal datatype="urn:t">01</literal>"#, r#""01"^^<urn:t>"#),
    ] {
        assert_eq!(select(xml).as_deref(), Ok(expected));
    }
    let deep = format!("{}{}", "<triple>".repeat(50_000), "</triple>".repeat(50_000));
    for xml in ["", "<other/>", r#"<uri>urn:a</uri></binding><binding name="other"><literal/>"#, &deep] {
        assert_eq!(select(xml), Err(ErrorCode::Endpoint));
    }
    let code = |body| block_on(answering(200, &[XML_TYPE], body).select("")).unwrap_err().code();
    assert_eq!(code("<sparql><head/><boolean>true</boolean></sparql>"), ErrorCode::Invalid);
    assert_eq!(code("<error>no</error>"), ErrorCode::Endpoint);
}

#[test]
fn a_partial_answer_is_an_error() {
    let code = |status, header| block_on(answering(status, &[JSON_TYPE, header], JSON).select("")).unwrap_err().code();
    assert_eq!(code(206, JSON_TYPE), ErrorCode::Endpoint);
    assert_eq!(code(200, ("X-SPARQL-MaxRows", "2")), ErrorCode::Endpoint);
    assert_eq!(code(200, ("X-SQL-State", "S1TAT")), ErrorCode::Timeout);
}

#[test]
fn a_time_out_in_a_comment_is_an_error_and_in_a_literal_is_data() {
    let construct = |body| block_on(answering(200, &[("content-type", "text/turtle")], body).construct(""));
    let cancelled =
        "<urn:a> <urn:p> 1 .\n##  Query cancelled due to timeout during execution   ##\n##  Incomplete  ##\n";
    assert_eq!(construct(cancelled).unwrap_err().code(), ErrorCode::Timeout);
    assert_eq!(construct("<urn:a> <urn:p> \"Query cancelled due to timeout\" .\n").unwrap().len(), 1);
    assert_eq!(construct("<urn:a> <urn:p> \"cut sh").unwrap_err().code(), ErrorCode::Endpoint);
}

#[test]
fn a_web_page_is_no_answer_and_no_success() {
    for media_type in ["text/html; charset=utf-8", "text/plain"] {
        let endpoint = answering(200, &[("content-type", media_type)], "<!DOCTYPE html><title>Sign in</title>");
        let outcomes = [
            block_on(endpoint.select("")).err(),
            block_on(endpoint.construct("")).err(),
            block_on(endpoint.update("")).err(),
        ];
        for error in outcomes.map(Option::unwrap) {
            assert_eq!((error.code(), error.message().ends_with(": Sign in")), (ErrorCode::Endpoint, true));
        }
    }
}

#[test]
fn an_error_has_the_status_and_the_message_but_no_credentials() {
    let said = "refused header-token, url-key, open sesame and ZWRpdG9yOm9wZW4gc2VzYW1l";
    let error = block_on(answering(403, &[], said).update("")).unwrap_err();
    assert_eq!(error.message(), "the store answered 403: refused [hidden], [hidden], [hidden] and [hidden]");
    assert_eq!((error.code(), error.status()), (ErrorCode::Endpoint, Some(403)));
    assert_eq!(block_on(answering(503, &[], "Query timed out").select("")).unwrap_err().code(), ErrorCode::Timeout);
}

#[test]
fn credentials_are_hidden_however_they_are_escaped() {
    let spellings =
        ["open%20sesame", "open+sesame", r#"a\/b\u0026c\"\u00e9"#, "a%2Fb%26c%22%C3%A9", "a&#x2F;b&#38;c&#34;&#233;"];
    for said in spellings {
        let error = block_on(answering(401, &[], &format!("no {said}!")).select("")).unwrap_err();
        assert_eq!(error.message(), "the store answered 401: no [hidden]!");
    }
}

#[test]
fn a_short_password_is_hidden_where_it_is_a_word() {
    let options = EndpointOptions { query_url: "http://editor:or@store.example/".into(), ..EndpointOptions::default() };
    let endpoint = Endpoint::new(options, Canned(response(401, &[], "no editor:or"), None));
    assert_eq!(block_on(endpoint.select("")).unwrap_err().message(), "the store answered 401: no editor:[hidden]");
}

#[test]
fn the_message_is_found_in_json_and_in_a_page() {
    let page = "<html><style>p { top: 0 }</style><script>if (a<b) setTimeout()</script><p>No &lt;graph&gt;\n here</p>";
    for body in [page, r#"{"error":{"msg":"No <graph> here"}}"#, r#"{"message":"No <graph> here"}"#] {
        let error = block_on(answering(500, &[], body).select("")).unwrap_err();
        assert_eq!((error.code(), error.message()), (ErrorCode::Endpoint, "the store answered 500: No <graph> here"));
    }
}

#[test]
fn the_words_of_a_time_out_are_data_in_every_format() {
    let words = "\n##  Query cancelled due to timeout during execution   ##\n";
    let xml = XML.replace(">7<", &format!(">{words}<"));
    assert_eq!(block_on(answering(200, &[XML_TYPE], &xml).select("")).unwrap().rows.len(), 2);
    let turtle = format!("<urn:a> <urn:p> '''{words}''' .\n");
    assert_eq!(block_on(answering(200, &[("content-type", "text/turtle")], &turtle).construct("")).unwrap().len(), 1);
    for body in [JSON, XML, &JSON[..40], &XML[..120]] {
        let error = block_on(answering(200, &[], &format!("{body}{words}")).select("")).unwrap_err();
        assert_eq!(error.code(), ErrorCode::Timeout, "{body}");
    }
}

#[test]
fn nothing_may_follow_the_results() {
    for body in [JSON, XML] {
        assert!(block_on(answering(200, &[], &format!("{body}\nOut of memory")).select("")).is_err(), "{body}");
    }
}

#[test]
fn a_busy_store_is_asked_again_after_ever_longer_pauses() {
    for status in [429, 503] {
        let pauses = pauses(status, &[]);
        assert_eq!(pauses.len(), 4);
        assert!(pauses.iter().zip([100, 200, 400, 800]).all(|(pause, least)| (least..least * 3 / 2).contains(pause)));
    }
    assert!(pauses(500, &[]).is_empty());
    assert_eq!(block_on(answering(503, &[], "busy").update("")).unwrap_err().status(), Some(503));
}

#[test]
fn retry_after_is_honoured_while_the_time_limit_allows() {
    let date = ("Retry-After", "Thu, 01 Jan 1970 00:00:13 GMT");
    assert_eq!(pauses(429, &[("Retry-After", "2")]), [2000; 4]);
    assert_eq!(pauses(503, &[date]), [3000; 4]);
    assert_eq!(pauses(503, &[date, ("Date", "Thu, 01 Jan 1970 00:00:08 GMT")]), [5000; 4]);
    assert_eq!(pauses(429, &[("Retry-After", "25")]), [25_000; 2]);
    assert!(pauses(429, &[("Retry-After", "99999999999999999999")]).is_empty());
    for useless in ["0", "-5", "soon", "NaN"] {
        assert!((100..150).contains(&pauses(429, &[("Retry-After", useless)])[0]), "{useless}");
    }
}

#[test]
fn a_refused_update_says_how_long_to_wait() {
    let wait = |status| block_on(answering(status, &[("Retry-After", "2")], "").update("")).unwrap_err().retry_after();
    assert_eq!([429, 503, 400].map(wait), [Some(2000), Some(2000), None]);
}

#[test]
fn virtuosos_labels_are_blank_nodes_and_the_same_text_in_a_literal_is_kept() {
    let json = r#"{"head":{"vars":["n"]},"results":{"bindings":[{"n":{ "type": "bnode", "value": "nodeID://b7" }},
      {"n":{"type":"literal","value":"<bnode>nodeID://b7"}}]}}"#;
    let xml = XML.replace("<literal>7</literal>", "<bnode>nodeID://b7</bnode>").replace(
        "<result></result>",
        r#"<result><binding name="n"><literal>&lt;bnode>nodeID://b7</literal></binding></result>"#,
    );
    for body in [json, &xml] {
        let solutions = block_on(answering(200, &[], body).select("")).unwrap();
        let terms: Vec<_> = solutions.iter().map(|row| row.get("n").unwrap().to_string()).collect();
        assert_eq!(terms, ["_:b7", "\"<bnode>nodeID://b7\""]);
    }
}

#[test]
fn unknown_members_are_passed_over_wherever_they_stand() {
    let other = r#""meta": { "results": [{ "bindings": 1 }, []], "head": null }"#;
    let expected = block_on(answering(200, &[], JSON).select("")).unwrap();
    let rows = JSON.find("[\n").unwrap()..JSON.len() - 2;
    let mut bodies =
        vec![format!(r#"{{ "results": {{ "bindings": {} }}, "head": {{ "vars": ["n"] }} }}"#, &JSON[rows])];
    for start in [r#""head""#, r#""vars""#, r#""results""#, r#""bindings""#, r#""type""#] {
        bodies.push(JSON.replace(start, &format!("{other}, {start}")));
    }
    for end in [r#"["n"]"#, r#""7""#, "{}]", "{}]}"] {
        bodies.push(JSON.replace(end, &format!("{end}, {other}")));
    }
    for body in bodies {
        assert_eq!(block_on(answering(200, &[], &body).select("")).as_ref(), Ok(&expected), "{body}");
    }
    let failed = JSON.replace("{}]}", r#"{}]}, "exception": "out of memory""#);
    let with_details = failed.replace(r#""out of memory""#, r#"{ "code": 7 }"#);
    for body in [
        &failed,
        &with_details,
        &XML.replace("</results>", "</results><error>full</error>"),
        r#"{ "head": { "vars": [] } }"#,
        &JSON.replace(r#"["n"]"#, "[]"),
        "{}",
    ] {
        assert_eq!(block_on(answering(200, &[], body).select("")).unwrap_err().code(), ErrorCode::Endpoint, "{body}");
    }
}

#[test]
fn an_invalid_iri_is_given_as_the_store_gave_it() {
    for iri in ["http://e.org/?q=a|b", "http://e.org/100%", "http://e.org/[1]", "a b", "x:a#b#c", "x-invalid:0/"] {
        let json = JSON.replace("typed-literal", "uri").replace(r#""7""#, &format!("{iri:?}"));
        for body in [json, XML.replace("<literal>7</literal>", &format!("<uri>{iri}</uri>"))] {
            let solutions = block_on(answering(200, &[], &body).select("")).unwrap();
            assert_eq!(solutions.iter().next().unwrap().text("n"), Some(iri));
        }
        let turtle = format!(r#"PREFIX p: <{iri}> <{iri}> p:q "<{iri}>"^^<{iri}>, <x:\u007C\d> ."#);
        let triples = block_on(answering(200, &[("content-type", "text/turtle")], &turtle).construct("")).unwrap();
        let expected = [format!(r#"<{iri}> <{iri}q> "<{iri}>"^^<{iri}>"#), format!(r"<{iri}> <{iri}q> <x:|\d>")];
        assert_eq!(triples.iter().map(ToString::to_string).collect::<Vec<_>>(), expected);
    }
}

/// The one term of an answer whose only binding is `json` or `xml`, if it can be read.
fn term_of(json: &str, xml: &str) -> [Result<String>; 2] {
    let json = format!(r#"{{"head":{{"vars":["n"]}},"results":{{"bindings":[{{"n":{json}}}]}}}}"#);
    [json, XML.replace("<literal>7</literal>", xml)].map(|body| {
        let solutions = block_on(answering(200, &[], &body).select(""))?;
        Ok(solutions.iter().next().unwrap().get("n").unwrap().to_string())
    })
}

#[test]
fn triple_terms_and_base_directions_are_read_or_refused() {
    let nested = |depth| {
        let mut json = r#"{"type":"literal","xml:lang":"ar","its:dir":"rtl","value":"a"}"#.to_owned();
        let mut xml =
            r#"<literal xml:lang="ar" xmlns:its="http://www.w3.org/2005/11/its" its:dir="rtl">a</literal>"#.to_owned();
        for _ in 0..depth {
            let start = r#""subject":{"type":"bnode","value":"b"},"predicate":{"type":"uri","value":"x:p"}"#;
            json = format!(r#"{{"value":{{{start},"object":{json}}},"type":"triple"}}"#);
            let start = "<subject><bnode>b</bnode></subject><predicate><uri>x:p</uri></predicate>";
            xml = format!("<triple>{start}<object>{xml}</object></triple>");
        }
        term_of(&json, &xml)
    };
    for (depth, expected) in [(0, r#""a"@ar--rtl"#), (1, r#"<<( _:b <x:p> "a"@ar--rtl )>>"#)] {
        for term in nested(depth) {
            if cfg!(feature = "rdf-12") {
                assert_eq!(term.unwrap(), expected);
            } else {
                assert!(term.unwrap_err().message().contains("RDF 1.2"));
            }
        }
    }
    for term in nested(2000) {
        assert_eq!(term.unwrap_err().code(), ErrorCode::Endpoint);
    }
}

#[test]
fn a_query_that_ran_out_of_time_is_not_sent_again() {
    for (status, body) in [
        (503, "Query evaluation took too long"),
        (503, "<html><h1>HTTP Status 503</h1>\n<p>Query evaluation took too long</p></html>"),
        (429, "{\n \"query\": \"SELECT\",\n \"exception\": \"Operation timed out.\" }"),
        (500, r#"{ "code": "TimeLimitExceededException", "detailedMessage": "Terminated (deadline exceeded)" }"#),
        (500, "SPARQL-QUERY: queryStr=SELECT *\n{}\njava.util.concurrent.TimeoutException\n\tat a.B"),
    ] {
        assert_eq!(block_on(answering(status, &[], body).select("")).unwrap_err().code(), ErrorCode::Timeout, "{body}");
    }
    let quoted = "SPARQL-QUERY: queryStr=SELECT ?timeout {}\njava.lang.NullPointerException: ?timeout";
    assert_eq!(block_on(answering(500, &[], quoted).select("")).unwrap_err().code(), ErrorCode::Endpoint);
}

#[test]
fn the_body_of_a_200_decides_whether_an_update_succeeded() {
    let update = |body: &str| block_on(answering(200, &[], body).update("")).map_err(|error| error.code());
    let page = |text: &str| format!("<html><head><title>A store</title></head><body>{text}</body></html>");
    for body in [
        "",
        "OK",
        &page("<p>totalElapsed=1ms</p><hr><p>COMMIT: totalElapsed=3ms, commitTime=17, mutationCount=0</p>"),
        &page("<h1>Success</h1><p>Update succeeded</p>"),
        &page("Insert into &lt;http://e.org/error/login&gt;, 1 triples -- done"),
        r#"<?xml version="1.0"?><data modified="4" milliseconds="3"/>"#,
        r#"[{ "type": "UpdateEvent" }, { "type": "Commit", "totalElapsedMillis": 1 }]"#,
        r#"{ "status": "OK", "error": null, "errors": [], "update": "INSERT DATA { <x:a> <x:p> 'error' }" }"#,
    ] {
        assert_eq!(update(body), Ok(()), "{body}");
    }
    for body in [
        &page("Welcome"),
        &page("Sign in to commit"),
        &page("You were logged out successfully"),
        &page("Done? <input name=user>"),
        &page("The update was not committed"),
        &page("<p>totalElapsed=1ms</p><p>ABORT</p>"),
        &page("<p>COMMIT: mutationCount=1</p><pre>java.lang.RuntimeException: disk full</pre>"),
        r#"[{ "type": "UpdateEvent" },"#,
        r#"[{ "type": "UpdateEvent" }] { "code": "ConcurrentModificationException" }"#,
        r#"{ "status": "ERROR" }"#,
        r#"{ "success": false }"#,
        r#"{ "operations": [{ "error": { "message": "full" } }] }"#,
        &page("Done. <button>Continue with your account</button>"),
        "<form action=/session><input name=user></form>",
        "Please sign in",
        r#"{ "message": "Authentication required" }"#,
        "<response><error>full</error></response>",
        "Virtuoso 40001 Error SR172: Transaction deadlocked",
    ] {
        assert_eq!(update(body), Err(ErrorCode::Endpoint), "{body}");
    }
    assert_eq!(update("[\n{\"code\":\"TimeLimitExceededException\"}"), Err(ErrorCode::Timeout));
}
