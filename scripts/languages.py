#!/usr/bin/env python3
"""Prints src/extension/dictionary/languages.txt: the languages in IANA's registry of subtags.

    languages.py /usr/share/liblangtag/language-subtag-registry.xml

Each word is two letters, and then each letter that may follow them. A dot stands for none.
"""
import sys
import textwrap
from collections import defaultdict
from xml.etree import ElementTree

endings = defaultdict(set)
for subtag in ElementTree.parse(sys.argv[1]).iterfind("language/subtag"):
    # The range for private use is written as `qaa..qtz`, or spelt out.
    if len(subtag.text) <= 3:
        endings[subtag.text[:2]].add(subtag.text[2:] or ".")
print(textwrap.fill(" ".join(start + "".join(sorted(endings[start])) for start in sorted(endings)), 100))
