Option Explicit

' `answer.rs` has the format of what these return.

' arguments: a component, and then paths in it, whose names are parted by U+001D
' Returns what the profile has changed of the component, and then what is at each path.
Function ReadSettings(arguments As Variant) As String
    Dim root As Object, answers(UBound(arguments)) As String, index As Long
    root = SettingsOf(arguments(0))
    If IsNull(root) Then Exit Function
    For index = 1 To UBound(arguments)
        answers(index) = SettingAt(root, arguments(index))
    Next
    answers(0) = ProfileChangesTo(arguments(0))
    ReadSettings = Join(answers, Chr(29))
End Function

' arguments: a component, and the path of a set in it
Function MakeSetMember(arguments As Variant) As String
    Dim root As Object
    root = SettingsOf(arguments(0))
    If IsNull(root) Then Exit Function
    If root.hasByHierarchicalName(arguments(1)) Then root.getByHierarchicalName(arguments(1)).createInstance()
End Function

' In all languages, or Null. Only an access for updates shows which groups are extensible; none is committed.
Function SettingsOf(component As String) As Object
    On Error Goto Absent
    SettingsOf = SettingsProvider().createInstanceWithArguments("com.sun.star.configuration.ConfigurationUpdateAccess", _
        Array(NewProperty("nodepath", "/" & component), NewProperty("Locale", "*")))
Absent:
End Function

Function SettingsProvider() As Object
    SettingsProvider = GetDefaultContext().getValueByName("/singletons/com.sun.star.configuration.theDefaultProvider")
End Function

Function SettingAt(root As Object, path As String) As String
    Dim slashed As String, names As Variant, reached As Variant, node As Object, depth As Long, kind As String
    slashed = Replace(path, Chr(29), "/")
    If root.hasByHierarchicalName(slashed) Then
        reached = root.getByHierarchicalName(slashed)
        SettingAt = DescribedSetting(reached)
        Exit Function
    End If
    ' Either it is not there, or a name has a slash.
    names = Split(path, Chr(29))
    reached = root
    For depth = 0 To UBound(names)
        kind = KindOfSetting(reached)
        SettingAt = Join(Array("absent", depth, kind), Chr(28))
        If kind = "value" Then Exit Function
        node = reached
        If Not node.hasByName(names(depth)) Then
            If kind = "group" Then SettingAt = SettingAt & Chr(28) & Join(node.getElementNames(), Chr(28))
            Exit Function
        End If
        reached = node.getByName(names(depth))
    Next
    SettingAt = DescribedSetting(reached)
End Function

Function KindOfSetting(setting As Variant) As String
    If VarType(setting) <> 9 Then
        KindOfSetting = "value"
    ElseIf HasUnoInterfaces(setting, "com.sun.star.lang.XSingleServiceFactory") Then
        KindOfSetting = "set"
    ElseIf Not HasUnoInterfaces(setting, "com.sun.star.beans.XPropertySet") Then
        KindOfSetting = "languages"
    ElseIf HasUnoInterfaces(setting, "com.sun.star.container.XNameContainer") Then
        KindOfSetting = "extensible"
    Else
        KindOfSetting = "group"
    End If
End Function

' Basic takes a Variant for an Object in any function that calls a method on it.
Function DescribedSetting(setting As Variant) As String
    Dim kind As String
    kind = KindOfSetting(setting)
    Select Case kind
        Case "value" : DescribedSetting = kind & Chr(28) & DescribedValue(setting)
        Case "languages" : DescribedSetting = kind & DescribedLanguages(setting)
        Case Else : DescribedSetting = kind
    End Select
End Function

Function DescribedLanguages(setting As Object) As String
    Dim described As String, language As Variant, value As Variant
    For Each language In setting.getElementNames()
        value = setting.getByName(language)
        described = described & Chr(28) & language & Chr(28) & DescribedValue(value)
    Next
    DescribedLanguages = described
End Function

Function DescribedValue(value As Variant) As String
    If IsEmpty(value) Then
        DescribedValue = "nil"
    ElseIf Not IsArray(value) Then
        DescribedValue = TypeName(value) & Chr(31) & value
    ElseIf UBound(value) < 0 Then
        DescribedValue = "String list"
    ElseIf IsArray(value(0)) Then
        DescribedValue = "opaque"
    Else
        DescribedValue = TypeName(value(0)) & " list" & Chr(31) & Join(value, Chr(31))
    End If
End Function

' The office writes each as an <item> on a line of its own.
Function ProfileChangesTo(component As String) As String
    Dim url As String, reader As Object, change As Variant, changes As String
    SettingsProvider().flush()
    url = NewService("com.sun.star.util.PathSubstitution").substituteVariables("$(user)/registrymodifications.xcu", True)
    If Not FileAccess().exists(url) Then Exit Function
    reader = NewService("com.sun.star.io.TextInputStream")
    reader.setInputStream(FileAccess().openFileRead(url))
    For Each change In Split(reader.readString(Array(), False), Chr(10))
        If InStr(1, change, "<item oor:path=""/" & component, 0) = 1 Then changes = changes & change
    Next
    reader.closeInput()
    ProfileChangesTo = changes
End Function
