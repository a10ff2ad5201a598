"""python examples/office_search.py FOLDER QUERY, after: pip install 'kstem[documents]'"""

import sys

import kstem

index = kstem.Index("office-index")
index.add(sys.argv[1])  # .hwp, .hwpx, .docx, .pptx, .pdf, .xlsx, text; only changes are indexed
for hit in index.search(sys.argv[2], limit=5):
    print(hit.source, hit.page or hit.slide or hit.sheet or "", hit.snippet, sep="\t")
