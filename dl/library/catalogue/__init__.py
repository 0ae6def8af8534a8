"""The catalogue: RDF statements about works, versions and authors.

Start at `records`, which turns the statements into the plain rows that lookups read. `browse`
lists the holdings, and `rdf` exports and queries the statements.
"""
