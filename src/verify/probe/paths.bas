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
