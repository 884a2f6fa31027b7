Option Explicit

' arguments: the add-in's service, and for each function its method and its name in a formula
' Returns two parts for each function: its signature, and whether a formula knows the name.
Function FindAddInFunctions(arguments As Variant) As String
    Dim addIn As Object, inspected As Object, answers As String, index As Long
    If Not HasApplication("com.sun.star.sheet.SpreadsheetDocument") Then
        FindAddInFunctions = "not installed"
        Exit Function
    End If
    addIn = NewService(arguments(0))
    If IsNull(addIn) Then
        FindAddInFunctions = Failure("the office has no service of that name")
        Exit Function
    End If
    inspected = NewService("com.sun.star.beans.Introspection").inspect(addIn)
    For index = 1 To UBound(arguments) Step 2
        answers = answers & Part(AddInSignature(inspected, arguments(index))) & Part(ParseAddInName(arguments(index + 1)))
    Next
    FindAddInFunctions = answers
End Function

' The type of the result, and then of each parameter, one to a line.
Function AddInSignature(inspected As Object, methodName As String) As String
    Dim method As Object, parameters As Variant, lines As String, index As Long
    If Not inspected.hasMethod(methodName, com.sun.star.beans.MethodConcept.ALL) Then
        AddInSignature = Failure("no interface of the add-in has a method of that name")
        Exit Function
    End If
    method = inspected.getMethod(methodName, com.sun.star.beans.MethodConcept.ALL)
    lines = method.getReturnType().getName()
    parameters = method.getParameterInfos()
    For index = 0 To UBound(parameters)
        lines = lines & Chr(10) & IIf(parameters(index).aMode = com.sun.star.reflection.ParamMode.IN, "", "out ")
        lines = lines & parameters(index).aType.getName()
    Next
    AddInSignature = lines
End Function

' The formula is parsed, and not calculated.
Function ParseAddInName(shown As String) As String
    Dim parser As Object, tokens As Variant, cell As New com.sun.star.table.CellAddress
    If shown = "" Then Exit Function
    parser = DocumentOf("scalc").createInstance("com.sun.star.sheet.FormulaParser")
    parser.CompileEnglish = False
    tokens = parser.parseFormula(shown & "()", cell)
    If tokens(0).OpCode = parser.parseFormula("oxtpackabsent()", cell)(0).OpCode Then
        ParseAddInName = Failure("a formula does not know the name `" & shown & "`")
    End If
End Function
