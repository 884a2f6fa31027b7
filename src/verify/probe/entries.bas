Option Explicit

' Releasing the wrapper of a popup would destroy the menu.
Private keptPopups As Object

' arguments: the applications, the end of the entry's URL, and the labels that it may have
Function FindMenuEntry(arguments As Variant) As String
    FindMenuEntry = SeekInApplications("menu", arguments)
End Function

' arguments: the applications, the toolbar, and the labels that the button may have
Function FindToolbarButton(arguments As Variant) As String
    FindToolbarButton = SeekInApplications("toolbar", arguments)
End Function

Function MenuBarHas(frame As Object, factory As String, arguments As Variant) As Boolean
    Static urlsByFactory As Object
    Dim bar As Object, urls As String, label As Long
    If IsNull(urlsByFactory) Then
        urlsByFactory = com.sun.star.container.EnumerableMap.create("string", "any")
        keptPopups = New Collection
    End If
    If Not urlsByFactory.containsKey(factory) Then
        bar = frame.LayoutManager.getElement("private:resource/menubar/menubar")
        urlsByFactory.put(factory, Chr(10) & LabelledMenuUrls(bar.XMenuBar))
    End If
    urls = urlsByFactory.get(factory)
    MenuBarHas = UBound(arguments) < 2 And InStr(1, urls, arguments(1) & Chr(9), 0) > 0
    For label = 2 To UBound(arguments)
        If InStr(1, urls, arguments(1) & Chr(9) & BareLabel(arguments(label)) & Chr(10), 0) > 0 Then MenuBarHas = True
    Next
End Function

' One to a line, with a tab and its label. The office's own entries get no label until their menu opens.
Function LabelledMenuUrls(menu As Object) As String
    Dim index As Integer, item As Integer, popup As Object, label As String, urls As String
    For index = 0 To menu.getItemCount() - 1
        item = menu.getItemId(index)
        If item <> 0 Then
            label = menu.getItemText(item)
            If label <> "" Then urls = urls & menu.getCommand(item) & Chr(9) & BareLabel(label) & Chr(10)
            popup = menu.getPopupMenu(item)
            If Not IsNull(popup) Then
                keptPopups.Add(popup)
                urls = urls & LabelledMenuUrls(popup)
            End If
        End If
    Next
    LabelledMenuUrls = urls
End Function

Function ToolbarHas(frame As Object, arguments As Variant) As Boolean
    Dim resource As String, bar As Object, buttons As Object, shown As String, index As Long, label As Long
    resource = "private:resource/toolbar/" & arguments(1)
    bar = frame.LayoutManager.getElement(resource)
    ' The office makes each toolbar of an extension that has a button to show, and its own on demand.
    If IsNull(bar) And Left(arguments(1), 6) <> "addon_" Then
        frame.LayoutManager.createElement(resource)
        bar = frame.LayoutManager.getElement(resource)
    End If
    If IsNull(bar) Then Exit Function
    ToolbarHas = True
    If UBound(arguments) < 2 Then Exit Function
    buttons = AccessibleToolbar(bar.getRealInterface())
    For index = 0 To buttons.getAccessibleChildCount() - 1
        shown = buttons.getAccessibleChild(index).getAccessibleContext().getAccessibleName()
        For label = 2 To UBound(arguments)
            If BareLabel(shown) = BareLabel(arguments(label)) Then Exit Function
        Next
    Next
    ToolbarHas = False
End Function

' Without the mark of its key, and without white space.
Function BareLabel(label As String) As String
    Dim unwanted As Variant, bare As String
    bare = label
    For Each unwanted In Array("~", " ", Chr(9), Chr(10), Chr(13))
        bare = Replace(bare, unwanted, "")
    Next
    BareLabel = bare
End Function

' In 26.8 a window is not itself accessible.
Function AccessibleToolbar(window As Object) As Object
    If HasUnoInterfaces(window, "com.sun.star.accessibility.XAccessible") Then
        AccessibleToolbar = window.getAccessibleContext()
    Else
        AccessibleToolbar = window.getProperty("XAccessible").getAccessibleContext()
    End If
End Function
