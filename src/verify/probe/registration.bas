Option Explicit

' arguments: the extension's URL
' Returns the URL of each of its items that is registered, one to a line.
Function AreRegistered(arguments As Variant) As String
    Dim extension As Object, parts As Variant, registered As String, index As Long
    extension = BundledAt(arguments(0))
    If IsNull(extension) Then
        AreRegistered = Failure("the office does not list the extension")
        Exit Function
    End If
    parts = extension.getBundle(Nothing, Nothing)
    For index = 0 To UBound(parts)
        If IsRegistered(parts(index)) Then registered = registered & ExpandedUrl(parts(index).getURL()) & Chr(10)
    Next
    AreRegistered = registered
End Function

' arguments: the extension's URL, the component's URL, its loader
Function ExplainComponent(arguments As Variant) As String
    If IsFileRegistered(arguments) Then Exit Function
    On Error Goto Failed
    If UBound(RegistrationsOf(arguments).getKeyNames()) < 0 Then
        ExplainComponent = Failure("it gives its loader no implementation")
    Else
        ExplainComponent = Failure("it loads, but another may have its names, or it names no service")
    End If
    Exit Function
Failed:
    ExplainComponent = Failure(WithLinkerWords(Error$))
End Function

' arguments: the extension's URL, the type library's URL
Function ExplainTypeLibrary(arguments As Variant) As String
    If IsFileRegistered(arguments) Then Exit Function
    TypeManager().insert(arguments(1))
    ExplainTypeLibrary = Failure("it gives no reason")
End Function

Function IsFileRegistered(arguments As Variant) As Boolean
    Dim items As Variant, index As Long
    items = BundledAt(arguments(0)).getBundle(Nothing, Nothing)
    For index = 0 To UBound(items)
        If PlainPath(ExpandedUrl(items(index).getURL())) = PlainPath(arguments(1)) Then
            If IsRegistered(items(index)) Then IsFileRegistered = True
        End If
    Next
End Function

' The office keeps the `.`, `..` and doubled slashes of a manifest's path.
Function PlainPath(url As String) As String
    Dim names As Variant, kept As Long, index As Long
    names = Split(url, "/")
    kept = 3 ' file, and the two empty names after its colon
    For index = 3 To UBound(names)
        If names(index) = ".." And kept > 3 Then
            kept = kept - 1
        ElseIf names(index) <> "." And names(index) <> "" Then
            names(kept) = names(index)
            kept = kept + 1
        End If
    Next
    ReDim Preserve names(kept - 1)
    PlainPath = ConvertFromURL(Join(names, "/"))
End Function

' The root of a new registry in memory, with a key for each implementation of the component.
Function RegistrationsOf(arguments As Variant) As Object
    Dim registry As Object, root As Object
    registry = NewService("com.sun.star.registry.SimpleRegistry")
    registry.open("", False, True)
    root = registry.getRootKey()
    NewService(arguments(2)).writeRegistryInfo(root, "", arguments(1))
    RegistrationsOf = root
End Function

Function IsRegistered(item As Object) As Boolean
    Dim state As Variant
    On Error Goto Unknown
    state = item.isRegistered(Nothing, Nothing)
    IsRegistered = state.IsPresent And state.Value.Value And Not state.Value.IsAmbiguous
Unknown:
End Function

Function BundledAt(directory As String) As Object
    Static byDirectory As Object
    Dim manager As Object, all As Variant, index As Long
    If IsNull(byDirectory) Then
        byDirectory = com.sun.star.container.EnumerableMap.create("string", "any")
        manager = GetDefaultContext().getValueByName("/singletons/com.sun.star.deployment.ExtensionManager")
        all = manager.getDeployedExtensions("bundled", Nothing, Nothing)
        For index = 0 To UBound(all)
            byDirectory.put(ConvertFromURL(ExpandedUrl(all(index).getURL())), all(index))
        Next
    End If
    If byDirectory.containsKey(ConvertFromURL(directory)) Then BundledAt = byDirectory.get(ConvertFromURL(directory))
End Function
