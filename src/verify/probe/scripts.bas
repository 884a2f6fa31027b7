Option Explicit

' arguments: the locations, parted by spaces, and then URLs that lack only their location
' Returns a part for each URL. A failure is that in the first location.
Function ResolveScripts(arguments As Variant) As String
    Dim locations As Variant, answer As String, answers As String, index As Long, place As Long
    locations = Split(arguments(0), " ")
    For index = 1 To UBound(arguments)
        For place = UBound(locations) To 0 Step -1
            answer = ResolveParcelScript(arguments(index) & locations(place))
            If answer = "" Then Exit For
        Next
        answers = answers & Part(answer)
    Next
    ResolveScripts = answers
End Function

Function ResolveParcelScript(url As String) As String
    Dim factory As Object
    On Error Goto Failed
    factory = GetDefaultContext().getValueByName("/singletons/com.sun.star.script.provider.theMasterScriptProviderFactory")
    If IsNull(factory.createScriptProvider("").getScript(url)) Then ResolveParcelScript = Failure("the office has no such script")
    Exit Function
Failed:
    ResolveParcelScript = Failure(Error$)
End Function
