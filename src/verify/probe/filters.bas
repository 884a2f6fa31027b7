Option Explicit

' arguments: a type
Function FindFileType(arguments As Variant) As String
    Dim types As Object, detector As String
    types = NewService("com.sun.star.document.TypeDetection")
    If Not types.hasByName(arguments(0)) Then
        FindFileType = Failure("the office does not have it")
        Exit Function
    End If
    detector = FilterSetting(types.getByName(arguments(0)), "DetectService")
    If detector <> "" Then FindFileType = MakeNamedService(Array(detector))
End Function

' arguments: a filter, its module, that as service=factory if it has a factory, the bits of the
' directions that it should have, and the services that it needs
Function TryFilter(arguments As Variant) As String
    Const EXPORTS = 2
    Static exported As Long
    Dim application As Variant, fault As String
    If Not HasApplication(arguments(1)) Then
        TryFilter = "no module"
        Exit Function
    End If
    fault = FaultOfFilter(arguments)
    TryFilter = fault
    application = Split(arguments(2) & "=", "=")
    If fault <> "" Or (CLng(arguments(3)) And EXPORTS) = 0 Or application(0) <> arguments(1) Then Exit Function
    exported = exported + 1
    DocumentOf(application(1)).storeToURL(ScratchUrl("export" & exported), Array(NewProperty("FilterName", arguments(0))))
End Function

Function FaultOfFilter(arguments As Variant) As String
    Dim filters As Object, wanted As Long, index As Long, fault As String
    filters = NewService("com.sun.star.document.FilterFactory")
    wanted = CLng(arguments(3))
    If Not filters.hasByName(arguments(0)) Then
        fault = Failure("the office does not have it")
    ElseIf wanted = 0 Or (CLng(FilterSetting(filters.getByName(arguments(0)), "Flags")) And wanted) <> wanted Then
        fault = Failure("the office does not find `IMPORT` or `EXPORT` among its flags")
    End If
    For index = 4 To UBound(arguments)
        If fault = "" And arguments(index) = "" Then fault = Failure("its `UserData` lacks a service")
        If fault = "" Then fault = MakeNamedService(Array(arguments(index)))
    Next
    FaultOfFilter = fault
End Function

Function FilterSetting(settings As Variant, settingName As String) As String
    Dim setting As Variant
    For Each setting In settings
        If setting.Name = settingName Then FilterSetting = setting.Value
    Next
End Function
