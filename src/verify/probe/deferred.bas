Option Explicit

' arguments: a task of `tasks.py`, and its arguments
Function DoPythonTask(arguments As Variant) As String
    Dim cause As String
    cause = AskPython(arguments)
    If cause <> "" Then DoPythonTask = Failure(cause)
End Function

' arguments: a name for a jar, its manifest
Function LoadJavaClass(arguments As Variant) As String
    Dim jar As String
    If StartJava(Array("com.sun.star.loader.Java2")) <> "" Then
        LoadJavaClass = "no Java"
        Exit Function
    End If
    jar = ScratchUrl(arguments(0))
    If Not FileAccess().exists(jar) Then WriteManifestJar(jar, arguments(1))
    NewService("com.sun.star.loader.Java2").activate("", "", jar, Nothing)
End Function

Sub WriteManifestJar(url As String, manifest As String)
    Dim archive As Object, folder As Object, entry As Object
    archive = NewService("com.sun.star.packages.Package")
    archive.initialize(Array(url, NewNamedValue("PackageFormat", False)))
    folder = archive.createInstanceWithArguments(Array(True))
    archive.getByHierarchicalName("").insertByName("META-INF", folder)
    entry = archive.createInstanceWithArguments(Array(False))
    entry.setInputStream(StreamOfText(manifest))
    folder.insertByName("MANIFEST.MF", entry)
    archive.commitChanges()
End Sub

Function StreamOfText(content As String) As Object
    Dim file As Object, writer As Object
    file = NewService("com.sun.star.io.TempFile")
    writer = NewService("com.sun.star.io.TextOutputStream")
    writer.setOutputStream(file.getOutputStream())
    writer.writeString(content)
    file.seek(0)
    StreamOfText = file.getInputStream()
End Function
