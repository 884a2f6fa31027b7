Option Explicit

' arguments: the service that loads code of that kind
Function StartRuntime(arguments As Variant) As String
    On Error Goto Failed
    If IsNull(NewService(arguments(0))) Then StartRuntime = Failure("there is no such service")
    Exit Function
Failed:
    StartRuntime = Failure(Error$)
End Function

' arguments: the service that provides scripts of that language
Function StartScriptProvider(arguments As Variant) As String
    If IsNull(CreateUnoServiceWithArguments(arguments(0), Array("user"))) Then StartScriptProvider = Failure("there is no such service")
End Function

' Java's loader is made without a Java, and looks for one only when it is given a jar.
Function StartJava(arguments As Variant) As String
    Dim loader As Object
    loader = NewService(arguments(0))
    If IsNull(loader) Then
        StartJava = Failure("there is no such service")
        Exit Function
    End If
    On Error Goto Refused
    loader.activate("", "", ExpandedUrl("vnd.sun.star.expand:$OXTPACK_PROBE/no.jar"), Nothing)
    Exit Function
Refused:
    ' With no Java, the exception is of the same type. Only a Java that runs comes to the file.
    If InStr(Error$, "no.jar") = 0 Then StartJava = Failure(Error$)
End Function

' Has the office's Python do a task of `tasks.py`. Returns what went wrong, if anything did.
Function AskPython(task As Variant) As String
    Dim marked As Variant
    On Error Goto Answered
    NewService("com.sun.star.loader.Python").activate(Join(task, Chr(10)), "", _
        ExpandedUrl("vnd.sun.star.expand:$BUNDLED_EXTENSIONS/OxtpackProbe/tasks.py"), Nothing)
    Exit Function
Answered:
    marked = Split(Error$, Chr(2))
    If UBound(marked) = 2 Then AskPython = marked(1) Else AskPython = Error$
End Function

' The office says that a library did not load, and not why. Its Python can ask the linker.
Function WithLinkerWords(words As String) As String
    Dim around As Variant, url As String, cause As String
    WithLinkerWords = words
    around = Split(words, "loading component library <")
    If UBound(around) <> 1 Then Exit Function
    If StartRuntime(Array("com.sun.star.loader.Python")) <> "" Then Exit Function
    url = Split(around(1), ">")(0)
    cause = AskPython(Array("link", url))
    If cause <> "" Then WithLinkerWords = Replace(words, "> failed", "> failed (" & cause & ")")
End Function
