Option Explicit

' arguments: the extension's URL, the library's URL, and a type in it that may be damaged, if one is known
Function SearchTypeLibrary(arguments As Variant) As String
    If Not IsFileRegistered(arguments) Then Exit Function
    If arguments(2) <> "" Then
        TypeManager().getByHierarchicalName(arguments(2))
    Else
        ' Every library is searched for a type that none has.
        TypeManager().hasByHierarchicalName("oxtpack.Absent")
    End If
End Function

' arguments: the names of types
' Returns a part for each, with its members, one to a line.
Function DescribeTypes(arguments As Variant) As String
    Dim answers As String, index As Long
    For index = 0 To UBound(arguments)
        answers = answers & Part(DescribeType(arguments(index)))
    Next
    DescribeTypes = answers
End Function

Function DescribeType(fullName As String) As String
    Dim found As Object, members As Variant, lines As String, index As Long
    On Error Goto Failed
    found = TypeManager().getByHierarchicalName(fullName)
    Select Case found.getTypeClass()
    Case com.sun.star.uno.TypeClass.INTERFACE
        found.getBaseTypes()
        members = found.getMembers()
        For index = 0 To UBound(members)
            lines = lines & DescribeTypeMember(members(index)) & Chr(10)
        Next
        DescribeType = lines
    Case com.sun.star.uno.TypeClass.STRUCT, com.sun.star.uno.TypeClass.EXCEPTION
        found.getBaseType()
        DescribeType = Join(found.getMemberNames(), Chr(10))
    Case com.sun.star.uno.TypeClass.ENUM
        DescribeType = Join(found.getEnumNames(), Chr(10))
    Case Else
        DescribeType = "*"
    End Select
    Exit Function
Failed:
    DescribeType = Failure(Error$)
End Function

Function DescribeTypeMember(member As Object) As String
    Dim parameters As Variant, listed As String, index As Long
    DescribeTypeMember = member.getMemberName()
    If member.getTypeClass() <> com.sun.star.uno.TypeClass.INTERFACE_METHOD Then Exit Function
    parameters = member.getParameters()
    For index = 0 To UBound(parameters)
        listed = listed & ", " & parameters(index).getType().getName()
    Next
    DescribeTypeMember = member.getReturnType().getName() & " " & member.getMemberName() & "(" & Mid(listed, 3) & ")"
End Function
