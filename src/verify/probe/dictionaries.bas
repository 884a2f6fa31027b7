Option Explicit

' arguments: a format such as DICT_SPELL, language tags parted by spaces, nonsense, and then words
' Returns lines: the tags that the office does not serve, the tag that was asked, and each answer.
Function AskDictionary(arguments As Variant) As String
    Dim manager As Object, service As Object, tags As Variant, tag As Variant, locale As Variant
    Dim answers(UBound(arguments)) As String, index As Long, place As Long, isInUse As Boolean
    manager = NewService("com.sun.star.linguistic2.LinguServiceManager")
    Select Case arguments(0)
        Case "DICT_SPELL" : service = manager.getSpellChecker()
        Case "DICT_HYPH" : service = manager.getHyphenator()
        Case Else : service = manager.getThesaurus()
    End Select
    tags = Split(arguments(1), " ")
    For Each tag In tags
        If Not service.hasLocale(LocaleOfTag(tag)) Then answers(0) = answers(0) & " " & tag
    Next
    ' Each tag loads the files anew. Only one that the office takes for another, as mn-MN, calls for the next.
    For place = 0 To IIf(UBound(tags) < 2, UBound(tags), 2)
        answers(1) = tags(place)
        locale = LocaleOfTag(tags(place))
        For index = 2 To UBound(arguments)
            answers(index) = DictionaryAnswer(service, arguments(0), arguments(index), locale)
            If answers(index) <> "" Then isInUse = True
        Next
        If arguments(0) = "DICT_SPELL" Then isInUse = (answers(2) = "")
        If isInUse Then Exit For
    Next
    AskDictionary = Join(answers, Chr(10))
End Function

' The word if it is spelt right, the word with a = at each break, or its first synonyms. Else nothing.
Function DictionaryAnswer(service As Object, formatName As String, word As String, locale As Variant) As String
    Dim found As Variant
    Select Case formatName
        Case "DICT_SPELL"
            If service.com_sun_star_linguistic2_XSpellChecker_isValid(word, locale, Array()) Then DictionaryAnswer = word
        Case "DICT_HYPH"
            found = service.createPossibleHyphens(word, locale, Array())
            If Not IsNull(found) Then DictionaryAnswer = found.getPossibleHyphens()
        Case Else
            found = service.queryMeanings(word, locale, Array())
            If UBound(found) >= 0 Then DictionaryAnswer = Replace(Join(found(0).querySynonyms(), ", "), Chr(10), " ")
    End Select
End Function

' A tag with more than a language and a country goes whole into the variant.
Function LocaleOfTag(ByVal tag As String) As Variant
    Dim locale As New com.sun.star.lang.Locale, parts As Variant, index As Long
    parts = Split(tag, "-")
    For index = 1 To UBound(parts)
        If Len(parts(index)) = 2 Then locale.Country = parts(index)
    Next
    locale.Language = parts(0)
    If UBound(parts) > IIf(locale.Country = "", 0, 1) Then
        locale.Language = "qlt"
        locale.Variant = tag
    End If
    LocaleOfTag = locale
End Function

' arguments: the name of a dictionary's node
Function FindDictionary(arguments As Variant) As String
    Dim node As Object, propertyName As Variant, value As Variant, isGiven As Boolean, location As String
    node = SettingsOf("org.openoffice.Office.Linguistic/ServiceManager/Dictionaries").getByName(arguments(0))
    For Each propertyName In Array("Format", "Locales", "Locations")
        value = node.getByName(propertyName)
        If IsArray(value) Then isGiven = UBound(value) >= 0 Else isGiven = value <> ""
        If Not isGiven Then
            FindDictionary = Failure("the office has no `" & propertyName & "` for it")
            Exit Function
        End If
    Next
    location = ExpandedUrl(value(0))
    If Not FileAccess().exists(location) Then FindDictionary = Failure("the office finds no `" & location & "`")
End Function
