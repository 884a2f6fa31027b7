Option Explicit

' arguments: a path such as Template, a folder as the configuration has it, and what must be there
Function HoldsFolder(arguments As Variant) As String
    Dim substitution As Object, folder As String, held As Variant, isHeld As Boolean, needed As String
    substitution = NewService("com.sun.star.util.PathSubstitution")
    folder = ExpandedUrl(substitution.substituteVariables(arguments(1), True))
    For Each held In GetDefaultContext().getValueByName("/singletons/com.sun.star.util.thePathSettings").getPropertyValue(arguments(0) & "_internal")
        If ExpandedUrl(held) = folder Then isHeld = True
    Next
    needed = ExpandedUrl(arguments(2))
    If Not isHeld Then
        HoldsFolder = Failure("the office's path `" & arguments(0) & "` does not hold it")
    ElseIf needed <> "" Then
        If Not FileAccess().exists(needed) Then HoldsFolder = Failure("the office finds no `" & needed & "`")
    End If
End Function

' arguments: the name of a group's file, without its ending
' Returns the number of its entries, or nothing in an office with no Writer.
Function CountAutoText(arguments As Variant) As String
    Dim groups As Object
    If Not HasApplication("com.sun.star.text.TextDocument") Then Exit Function
    groups = NewService("com.sun.star.text.AutoTextContainer")
    If groups.hasByName(arguments(0)) Then
        CountAutoText = groups.getByName(arguments(0)).getCount()
    Else
        CountAutoText = Failure("the office has no such group")
    End If
End Function

' arguments: a document service, and the template's URL
' Returns nothing in an office that lacks the application.
Function OpenTemplate(arguments As Variant) As String
    Dim made As Object
    If Not HasApplication(arguments(0)) Then Exit Function
    made = HiddenDocument(arguments(1))
    If IsNull(made) Then
        OpenTemplate = Failure("the office makes no document of it")
    Else
        made.close(True)
        OpenTemplate = "opened"
    End If
End Function

' arguments: a document service
' Returns nothing in an office that lacks the application.
Function UseDefaultTemplate(arguments As Variant) As String
    Dim made As Object, given As Variant
    If Not HasApplication(arguments(0)) Then Exit Function
    made = HiddenDocument(SettingsNodeAt("/org.openoffice.Setup/Office/Factories").getByName(arguments(0)).ooSetupFactoryEmptyDocumentURL)
    UseDefaultTemplate = Failure("the new document is blank")
    If IsNull(made) Then Exit Function
    ' Only a document that was read from a file has one.
    For Each given In made.getArgs()
        If given.Name = "DocumentBaseURL" Then UseDefaultTemplate = "used"
    Next
    made.close(True)
End Function

' Its macros do not run, and its links are not followed.
Function HiddenDocument(url As String) As Object
    HiddenDocument = StarDesktop.loadComponentFromURL(url, "_blank", 0, Array(NewProperty("Hidden", True), _
        NewProperty("MacroExecutionMode", 0), NewProperty("UpdateDocMode", 0), NewProperty("AsTemplate", True)))
End Function

' arguments: a word list's name, and its URL
' Returns "inactive" for one that is loaded, and off.
Function UseWordList(arguments As Variant) As String
    Dim list As Object
    list = NewService("com.sun.star.linguistic2.DictionaryList").getDictionaryByName(arguments(0))
    If IsNull(list) Then
        UseWordList = Failure("the office does not load it")
    ElseIf FileAccess().getSize(list.getLocation()) <> FileAccess().getSize(arguments(1)) Then
        UseWordList = Failure("the office has another list of that name")
    ElseIf Not list.isActive() Then
        UseWordList = "inactive"
    End If
End Function
