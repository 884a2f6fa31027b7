Option Explicit

' What the topics share.

Private openDocuments As Object

' What a function returns to say that it failed. An error that it does not catch says the same.
Function Failure(cause As String) As String
    Failure = Chr(21) & cause
End Function

' One of several answers, each of which may be a `Failure`. A function returns them joined.
Function Part(answer As String) As String
    Part = Chr(29) & Replace(answer, Chr(29), " ")
End Function

' Null if the office has no such service.
Function NewService(serviceName As String) As Object
    NewService = GetProcessServiceManager().createInstanceWithContext(serviceName, GetDefaultContext())
End Function

Function NewProperty(propertyName As String, value As Variant) As Object
    NewProperty = NewPair("com.sun.star.beans.PropertyValue", propertyName, value)
End Function

Function NewNamedValue(valueName As String, value As Variant) As Object
    NewNamedValue = NewPair("com.sun.star.beans.NamedValue", valueName, value)
End Function

Function NewPair(structName As String, pairName As String, value As Variant) As Object
    Dim made As Object
    made = CreateUnoStruct(structName)
    made.Name = pairName
    made.Value = value
    NewPair = made
End Function

' A node of the office's settings, to be read.
Function SettingsNodeAt(nodePath As String) As Object
    SettingsNodeAt = NewService("com.sun.star.configuration.ConfigurationProvider").createInstanceWithArguments( _
        "com.sun.star.configuration.ConfigurationAccess", Array(NewProperty("nodepath", nodePath)))
End Function

Function TypeManager() As Object
    TypeManager = GetDefaultContext().getValueByName("/singletons/com.sun.star.reflection.theTypeDescriptionManager")
End Function

Function FileAccess() As Object
    FileAccess = NewService("com.sun.star.ucb.SimpleFileAccess")
End Function

' A file in the folder that the probe shares with oxtpack.
Function SharedUrl(fileName As String) As String
    SharedUrl = Environ("OXTPACK_PROBE") & "/" & fileName
End Function

Function ScratchUrl(fileName As String) As String
    ScratchUrl = SharedUrl("home/" & fileName)
End Function

' A vnd.sun.star.expand: URL as the file URL that it stands for. Any other stays as it is.
Function ExpandedUrl(url As String) As String
    Dim expander As Object
    ExpandedUrl = url
    If LCase(Left(url, 20)) <> "vnd.sun.star.expand:" Then Exit Function
    expander = GetDefaultContext().getValueByName("/singletons/com.sun.star.util.theMacroExpander")
    ExpandedUrl = NewService("com.sun.star.uri.UriReferenceFactory").parse(url).expand(expander)
End Function

' By a document service, such as com.sun.star.text.TextDocument.
Function HasApplication(documentService As String) As Boolean
    HasApplication = NewService("com.sun.star.frame.ModuleManager").hasByName(documentService)
End Function

' A document with a frame, menus and toolbars, by a factory such as swriter. Later steps get the same.
Function DocumentOf(factory As String) As Object
    Dim made As Object
    If IsNull(openDocuments) Then openDocuments = com.sun.star.container.EnumerableMap.create("string", "any")
    If Not openDocuments.containsKey(factory) Then
        made = StarDesktop.loadComponentFromURL("private:factory/" & factory, "_blank", 0, Array())
        If IsNull(made) Then Exit Function
        openDocuments.put(factory, made)
    End If
    DocumentOf = openDocuments.get(factory)
End Function
