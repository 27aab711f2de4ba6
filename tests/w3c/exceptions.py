"""The tests that Weir does not pass, each with its reason. One that starts to pass is a failure until it is removed."""

BODY_DECIDES = (
    "SPARQL 1.1 Protocol 2.1.3 and 2.2.2 bind the client to send the media type, and the test wants the service to "
    "refuse one that does not. Weir recognises a query or update under a missing or vague type.")

EXCEPTIONS = {
    "protocol/bad_query_wrong_media_type": BODY_DECIDES,
    "protocol/bad_query_missing_direct_type": BODY_DECIDES,
    "protocol/bad_update_wrong_media_type": BODY_DECIDES,
    "protocol/update_base_uri": "SPARQL 1.1 Protocol, Determining the Base IRI, has the service define a base. Weir "
                                "keeps relative IRIs as written, so that <weather> names the same thing in updates, "
                                "queries and streams.",
    "toRdf/ter43": "Its input is that of te026, which JSON-LD 1.0 accepts and 1.1 refuses "
                   "(Create Term Definition). Without \"@version\": 1.1, Weir follows 1.0.",
}
