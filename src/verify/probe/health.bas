Option Explicit

' Each function's arguments: a factory such as swriter, its document service, and perhaps a filter.

Const NOT_INSTALLED = "not installed"

Function MakeDocument(arguments As Variant) As String
    If Not HasApplication(arguments(1)) Then
        MakeDocument = NOT_INSTALLED
    ElseIf IsNull(DocumentOf(arguments(0))) Then
        MakeDocument = Failure("the office gave no document")
    ElseIf Not DocumentOf(arguments(0)).supportsService(arguments(1)) Then
        MakeDocument = Failure("the office made a document of another kind")
    End If
End Function

Function SaveDocument(arguments As Variant) As String
    SaveDocument = StoreAs(arguments, SavedUrl(arguments(0)), "PK")
End Function

Function ExportDocument(arguments As Variant) As String
    ExportDocument = StoreAs(arguments, ScratchUrl(arguments(0) & ".pdf"), "%PDF")
End Function

Function ReopenDocument(arguments As Variant) As String
    Dim reopened As Object
    If Not HasApplication(arguments(1)) Then Exit Function
    reopened = StarDesktop.loadComponentFromURL(SavedUrl(arguments(0)), "_blank", 0, Array(NewProperty("Hidden", True)))
    If IsNull(reopened) Then
        ReopenDocument = Failure("the office does not open the file that it saved")
        Exit Function
    End If
    If Not reopened.supportsService(arguments(1)) Then ReopenDocument = Failure("the office opens it as a document of another kind")
    reopened.close(True)
End Function

' A key that an extension has taken would run its macro, so the first that is the office's own is pressed.
Function PressShortcut(arguments As Variant) As String
    Dim shortcuts As Object, frame As Object, toolkit As Object, key As Variant
    Dim press As New com.sun.star.awt.KeyEvent
    If Not HasApplication(arguments(1)) Then
        PressShortcut = NOT_INSTALLED
        Exit Function
    End If
    shortcuts = NewService("com.sun.star.ui.ModuleUIConfigurationManagerSupplier").getUIConfigurationManager(arguments(1)).getShortCutManager()
    frame = DocumentOf(arguments(0)).CurrentController.Frame
    press.Source = frame.ComponentWindow
    press.Modifiers = com.sun.star.awt.KeyModifier.MOD1
    For Each key In Array(com.sun.star.awt.Key.B, com.sun.star.awt.Key.I, com.sun.star.awt.Key.U)
        press.KeyCode = key
        If IsFormatting(shortcuts, press) Then Exit For
        press.KeyCode = com.sun.star.awt.Key.F26
    Next
    toolkit = NewService("com.sun.star.awt.Toolkit")
    frame.activate()
    frame.ComponentWindow.setFocus()
    toolkit.keyPress(press)
    toolkit.keyRelease(press)
    toolkit.processEventsToIdle()
End Function

Function IsFormatting(shortcuts As Object, press As Object) As Boolean
    On Error Goto Unbound
    IsFormatting = InStr(" .uno:Bold .uno:Italic .uno:Underline ", " " & shortcuts.getCommandByKeyEvent(press) & " ") > 0
Unbound:
End Function

Function SavedUrl(factory As String) As String
    SavedUrl = ScratchUrl(factory & IIf(factory = "scalc", ".ods", ".odt"))
End Function

Function StoreAs(arguments As Variant, url As String, magic As String) As String
    Dim stream As Object, head() As Integer, index As Integer, found As String
    If Not HasApplication(arguments(1)) Then Exit Function
    DocumentOf(arguments(0)).storeToURL(url, Array(NewProperty("FilterName", arguments(2))))
    stream = FileAccess().openFileRead(url)
    For index = 0 To stream.readBytes(head, Len(magic)) - 1
        found = found & Chr(head(index) And 127)
    Next
    stream.closeInput()
    If found <> magic Then StoreAs = Failure("the filter `" & arguments(2) & "` wrote a file of another kind")
End Function
