"""Spelling, hyphenation and synonyms, as a document gets them."""
from com.sun.star.lang import Locale


def linguistics():
    return office.create("com.sun.star.linguistic2.LinguServiceManager")


def locale_of(tag):
    language, _, country = tag.partition("-")
    return Locale(language, country, "")


def spells(tag, *words):
    """The words pass and nonsense does not. With no dictionary, everything passes."""
    spell = linguistics().getSpellChecker().com_sun_star_linguistic2_XSpellChecker_spell
    passed = [word for word in (*words, "xqzzqx") if spell(word, locale_of(tag), ()) is None]
    return passed == list(words)


def hyphenated(tag, word):
    found = linguistics().getHyphenator().createPossibleHyphens(word, locale_of(tag), ())
    return found and found.getPossibleHyphens()


def synonyms(tag, word):
    meanings = linguistics().getThesaurus().queryMeanings(word, locale_of(tag), ())
    return [synonym for meaning in meanings for synonym in meaning.querySynonyms()]
