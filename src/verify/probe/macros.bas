Option Explicit

' arguments: the library, the extension's URL, the module, and perhaps the URL of a macro in it
' Returns "empty" if the office has no code for it.
Function CompileBasicModule(arguments As Variant) As String
    Dim libraries As Object, fault As String
    libraries = GlobalScope.BasicLibraries
    fault = FaultOfLibrary(libraries, arguments)
    If fault <> "" Then
        CompileBasicModule = fault
    ElseIf libraries.isLibraryPasswordProtected(arguments(0)) Then
        ' Under a password, the office has only compiled code.
        If UBound(arguments) = 3 Then CompileBasicModule = ResolveScriptUrl(Array(arguments(3)))
    ElseIf libraries.getByName(arguments(0)).getByName(arguments(2)) = "" Then
        CompileBasicModule = "empty"
    ElseIf Not HasCompiled(libraries, arguments(0), arguments(2)) Then
        CompileBasicModule = Failure("Basic finds an error in it")
    ElseIf UBound(arguments) = 3 And HasNamesakeLibrary(libraries, arguments(0)) Then
        CompileBasicModule = ResolveScriptUrl(Array(arguments(3)))
    End If
End Function

' Loads it. arguments: the library, the extension's URL, and a module or dialog that it should hold
Function FaultOfLibrary(libraries As Object, arguments As Variant) As String
    If Not libraries.hasByName(arguments(0)) Then
        FaultOfLibrary = Failure("the office has no library `" & arguments(0) & "`")
    ElseIf Not IsLibraryFrom(libraries, arguments(0), arguments(1)) Then
        FaultOfLibrary = Failure("the office has another library by the name `" & arguments(0) & "`")
    Else
        libraries.loadLibrary(arguments(0))
        If Not libraries.getByName(arguments(0)).hasByName(arguments(2)) Then FaultOfLibrary = Failure("the library does not hold it")
    End If
End Function

' A macro's URL ignores letter case, and so may lead to the other.
Function HasNamesakeLibrary(libraries As Object, libraryName As String) As Boolean
    Dim other As Variant
    For Each other In libraries.getElementNames()
        If other <> libraryName And LCase(other) = LCase(libraryName) Then HasNamesakeLibrary = True
    Next
End Function

Function IsLibraryFrom(libraries As Object, libraryName As String, home As String) As Boolean
    If Not libraries.isLibraryLink(libraryName) Then Exit Function
    IsLibraryFrom = InStr(ConvertFromURL(ExpandedUrl(libraries.getLibraryLinkURL(libraryName))), ConvertFromURL(home & "/")) = 1
End Function

Function HasCompiled(libraries As Object, libraryName As String, moduleName As String) As Boolean
    Static byLibrary As Object
    If IsNull(byLibrary) Then byLibrary = com.sun.star.container.EnumerableMap.create("string", "any")
    If Not byLibrary.containsKey(libraryName) Then byLibrary.put(libraryName, ModulesThatCompile(libraries, libraryName))
    HasCompiled = InStr(1, byLibrary.get(libraryName), "/" & moduleName & "/", 0) > 0
End Function

' Basic compiles a library only when a macro in it is called, and stops if that macro's module has an error.
' So a copy gets one more module to be called, which looks for a variable that each of the others declares.
Function ModulesThatCompile(libraries As Object, libraryName As String) As String
    Static marks As Long
    Dim original As Object, copied As Object, member As Variant, copyName As String, survey As String
    original = libraries.getByName(libraryName)
    copyName = "OxtpackCopy" & marks
    copied = libraries.createLibrary(copyName)
    For Each member In original.getElementNames()
        marks = marks + 1
        copied.insertByName(member, original.getByName(member) & Chr(10) & Chr(10) & "Global OxtpackMark" & marks & " As Long" & Chr(10))
        survey = survey & "If Not IsEmpty(OxtpackMark" & marks & ") Then found = found & """ & Replace(member, """", """""") & "/""" & Chr(10)
    Next
    copied.insertByName("OxtpackSurvey", "Function OxtpackCompiled As String" & Chr(10) & "Dim found As String" & Chr(10) & survey & _
        "OxtpackCompiled = ""/"" & found" & Chr(10) & "End Function")
    ModulesThatCompile = ScriptAtUrl("vnd.sun.star.script:" & copyName & ".OxtpackSurvey.OxtpackCompiled?language=Basic&location=application").invoke(Array(), Array(), Array())
End Function

' arguments: the library, the extension's URL, the dialog, its URL, and perhaps that of its file
Function LoadLibraryDialog(arguments As Variant) As String
    Dim fault As String
    fault = FaultOfLibrary(GlobalScope.DialogLibraries, arguments)
    If fault = "" Then fault = FaultOfDialog(arguments(3))
    If fault <> "" And UBound(arguments) = 4 Then
        If FaultOfDialog(arguments(4)) = "" Then fault = ""
    End If
    LoadLibraryDialog = fault
End Function

Function FaultOfDialog(url As String) As String
    On Error Goto Refused
    NewService("com.sun.star.awt.DialogProvider").createDialog(url).dispose()
    Exit Function
Refused:
    FaultOfDialog = Failure(Error$)
End Function
