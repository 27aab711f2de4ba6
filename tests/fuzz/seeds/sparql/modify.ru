PREFIX : <urn:>
INSERT DATA { :a :p _:b GRAPH :h { :a :q 1 } } ; DELETE DATA { :a :p 1 } ; DELETE WHERE { ?s :q ?o } ;
WITH :g DELETE { ?s ?p ?o } INSERT { ?o ?p [] GRAPH ?s { ?s ?p ?o } } USING :g WHERE { ?s ?p ?o }
