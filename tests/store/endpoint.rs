//! How an endpoint reads what servers send, and above all what they send when they fail.

use pollster::block_on;
use recension::store::{BoxFuture, Endpoint, EndpointOptions, Request, Response, Store, Transport};
use recension::{ErrorCode, Result};

const JSON_TYPE: (&str, &str) = ("Content-Type", "application/sparql-results+json");
const JSON: &str = r#"{"head":{"vars":["n"]},"results":{"bindings":[
  {"n":{"type":"typed-literal","datatype":"http://www.w3.org/2001/XMLSchema#integer","value":"7"}},{}]}}"#;
const XML_TYPE: (&str, &str) = ("Content-Type", "application/sparql-results+xml");
const XML: &str = r#"<sparql xmlns="http://www.w3.org/2005/sparql-results#"><head><variable name="n"/></head><results>
  <result><binding name="n"><literal>7</literal></binding></result><result></result></results></sparql>"#;

struct Canned(Response);

impl Transport for Canned {
    fn post<'a>(&'a self, _: &'a Request<'a>) -> BoxFuture<'a, Result<Response>> {
        Box::pin(async { Ok(self.0.clone()) })
    }
}

fn answering(status: u16, headers: &[(&str, &str)], body: &str) -> Endpoint<Canned> {
    let options = EndpointOptions {
        query_url: "https://editor:open%20sesame@store.example/sparql?key=url-key".into(),
        headers: vec![("X-Token".into(), "Bearer header-token".into())],
        ..EndpointOptions::default()
    };
    let headers = headers.iter().map(|&(name, value)| (name.into(), value.into())).collect();
    Endpoint::new(options, Canned(Response { status, headers, body: body.into() }))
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
