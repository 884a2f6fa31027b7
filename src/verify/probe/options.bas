Option Explicit

' In the way of Tools > Options, but the page is not shown.
' arguments: the node and the leaf
Function BuildOptionsPage(arguments As Variant) As String
    Dim leaf As Object, page As Object, holder As Object
    Dim shape As New com.sun.star.awt.WindowDescriptor
    leaf = SettingsNodeAt("/org.openoffice.Office.OptionsDialog/Nodes").getByName(arguments(0)).getByName("Leaves").getByName(arguments(1))
    If "" & leaf.OptionsPage = "" Then
        BuildOptionsPage = Failure("it has no `OptionsPage`")
        Exit Function
    End If
    If "" & leaf.EventHandlerService <> "" Then BuildOptionsPage = MakeNamedService(Array(leaf.EventHandlerService))
    shape.WindowServiceName = "dialog"
    holder = NewService("com.sun.star.awt.Toolkit").createWindow(shape)
    page = NewService("com.sun.star.awt.ContainerWindowProvider").createContainerWindow(ExpandedUrl(leaf.OptionsPage), "", holder, Nothing)
    If IsNull(page) Then BuildOptionsPage = Failure("the office gives no window") Else page.dispose()
    holder.dispose()
End Function
