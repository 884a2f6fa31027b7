Option Explicit

' arguments: a script's URL
Function ResolveScriptUrl(arguments As Variant) As String
    If IsNull(ScriptAtUrl(arguments(0))) Then ResolveScriptUrl = Failure("the office finds no such macro")
End Function

Function ScriptAtUrl(url As String) As Object
    Static provider As Object
    If IsNull(provider) Then provider = NewService("com.sun.star.script.provider.MasterScriptProviderFactory").createScriptProvider("")
    ScriptAtUrl = provider.getScript(url)
End Function

' arguments: a service, and any interfaces in com.sun.star.task of which it needs one
Function MakeNamedService(arguments As Variant) As String
    Dim made As Variant, index As Long
    made = NewService(arguments(0))
    If IsNull(made) Then
        MakeNamedService = Failure("the office cannot make the service `" & arguments(0) & "`")
    ElseIf UBound(arguments) > 0 Then
        For index = 1 To UBound(arguments)
            If HasUnoInterfaces(made, "com.sun.star.task." & arguments(index)) Then Exit Function
        Next
        MakeNamedService = Failure("`" & arguments(0) & "` lacks the interface " & arguments(1))
    End If
End Function

' arguments: the applications, the URL, and perhaps the protocol handler that should take it
Function FindDispatcher(arguments As Variant) As String
    Dim answer As String, handlerFault As String
    answer = SeekInApplications("dispatcher", arguments)
    ' A frame does not say why it could not make a handler.
    If answer <> "" And UBound(arguments) = 2 Then handlerFault = MakeNamedService(Array(arguments(2)))
    FindDispatcher = IIf(handlerFault = "", answer, handlerFault)
End Function

Function FrameTakes(frame As Object, address As String) As Boolean
    Dim url As New com.sun.star.util.URL
    url.Complete = address
    NewService("com.sun.star.util.URLTransformer").parseStrict(url)
    FrameTakes = Not IsNull(frame.queryDispatch(url, "", 0))
End Function
