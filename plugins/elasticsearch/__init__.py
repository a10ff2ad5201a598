"""Korean search on a stock Elasticsearch or OpenSearch server. Stemming runs in the client.

fields = StemmedFields(["title", "body"])
client.indices.create(index="articles", mappings=fields.mapping())
helpers.bulk(client, fields.actions(documents), index="articles")
client.search(index="articles", query=fields.match("학교"))
"""

from kstem.plugins.elasticsearch._fields import StemmedFields
from kstem.plugins.elasticsearch._reindex import reindex
from kstem.plugins.elasticsearch._stamp import FingerprintError

__all__ = ["FingerprintError", "StemmedFields", "reindex"]
