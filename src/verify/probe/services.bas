Option Explicit

' Both return two parts for each implementation: its names, one to a line, and what came of making it.

' arguments: the names of implementations
Function MakeImplementations(arguments As Variant) As String
    Dim answers As String, index As Long
    For index = 0 To UBound(arguments)
        answers = answers & Part(arguments(index)) & Part(MakeImplementation(arguments(index)))
    Next
    MakeImplementations = answers
End Function

' arguments: the extension's URL, the component's URL, its loader
Function MakeRegistered(arguments As Variant) As String
    If IsFileRegistered(arguments) Then MakeRegistered = "registered" & MakeAllBelow(RegistrationsOf(arguments))
End Function

' A slash in a name makes a key within a key.
Function MakeAllBelow(key As Object) As String
    Dim children As Variant, services As Object, implementation As String, names As String, answers As String, index As Long
    services = key.openKey("UNO/SERVICES")
    If IsNull(services) Then
        children = key.openKeys()
        For index = 0 To UBound(children)
            answers = answers & MakeAllBelow(children(index))
        Next
        MakeAllBelow = answers
    Else
        implementation = Mid(key.KeyName, 2)
        names = Replace(Join(services.getKeyNames(), Chr(10)), services.KeyName & "/", "")
        MakeAllBelow = Part(implementation & Chr(10) & names) & Part(MakeImplementation(implementation))
    End If
End Function

Function MakeImplementation(implementation As String) As String
    On Error Goto Failed
    If IsNull(NewService(implementation)) Then MakeImplementation = Failure("the office got no object of that name")
    Exit Function
Failed:
    MakeImplementation = Failure(WithLinkerWords(Error$))
    If NeedsArguments(implementation) Then MakeImplementation = "needs arguments"
End Function

' Whether it fails in another way, or not at all, once it has some. To refuse them is no other way.
Function NeedsArguments(implementation As String) As Boolean
    Dim bare As String, fault As String, given As Variant
    bare = FaultWith(implementation, Array())
    ' An error with a time in it differs by itself.
    If bare <> FaultWith(implementation, Array()) Then Exit Function
    For Each given In Array(Array(""), Array("", ""), Array("", "", ""), Array("", "", "", ""))
        fault = FaultWith(implementation, given)
        If InStr(fault, " were given") > 0 Or InStr(fault, "cannot pass arguments") > 0 Then Exit Function
        If fault <> bare Then NeedsArguments = True
    Next
End Function

' Without the addresses of Python's objects.
Function FaultWith(implementation As String, given As Variant) As String
    Dim parts As Variant, index As Long
    On Error Goto Failed
    GetProcessServiceManager().createInstanceWithArgumentsAndContext(implementation, given, GetDefaultContext())
    Exit Function
Failed:
    parts = Split(Error$, " at 0x")
    For index = 1 To UBound(parts)
        parts(index) = Mid(parts(index), InStr(parts(index), ">") + 1)
    Next
    FaultWith = Join(parts, "")
End Function
