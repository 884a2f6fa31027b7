Option Explicit

' arguments: a module or nothing, a name in com.sun.star.awt.Key, and the bits of the modifiers
' Returns the command, or nothing if the keys have none.
Function CommandOfShortcut(arguments As Variant) As String
    Dim shortcuts As Object
    Dim press As New com.sun.star.awt.KeyEvent
    If arguments(0) = "" Then
        shortcuts = NewService("com.sun.star.ui.GlobalAcceleratorConfiguration")
    ElseIf HasApplication(arguments(0)) Then
        shortcuts = NewService("com.sun.star.ui.ModuleUIConfigurationManagerSupplier").getUIConfigurationManager(arguments(0)).getShortCutManager()
    Else
        CommandOfShortcut = "no module"
        Exit Function
    End If
    On Error Goto Unbound
    press.KeyCode = TypeManager().getByHierarchicalName("com.sun.star.awt.Key." & arguments(1)).getConstantValue()
    press.Modifiers = CInt(arguments(2))
    CommandOfShortcut = shortcuts.getCommandByKeyEvent(press)
Unbound:
End Function
