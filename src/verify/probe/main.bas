Option Explicit

' Runs the steps in one file, and appends a record for each to another. `verify/session.rs` has the format.

Sub RunSteps
    Dim reader As Object, fields As Variant, answer As String
    reader = NewService("com.sun.star.io.TextInputStream")
    reader.setInputStream(FileAccess().openFileRead(SharedUrl("steps")))
    Record ""
    Do
        fields = Split(reader.readString(Array(CreateUnoValue("char", 30)), True), Chr(31))
        If UBound(fields) < 1 Then Exit Do
        answer = Attempt(fields)
        Record answer
    Loop
    ' Once a library with an error is loaded, the office starts no other macro.
    SayEnded
End Sub

' The office calls this next, even if an error in another library has stopped all Basic.
Sub SayEnded
    AppendTo("ended", ".")
End Sub

' The last field names the function, and those before it are its arguments.
Function Attempt(fields As Variant) As String
    Dim functionName As String
    On Error Goto Failed
    functionName = fields(UBound(fields))
    ReDim Preserve fields(UBound(fields) - 1)
    Attempt = Perform(functionName, fields)
    Exit Function
Failed:
    Attempt = Failure(Error$)
End Function

Sub Record(answer As String)
    AppendTo("replies", FileAccess().getSize(SharedUrl("log")) & Chr(31) & Replace(answer, Chr(30), " ") & Chr(30))
End Sub

' The file is closed each time, so that a crash loses no record.
Sub AppendTo(fileName As String, content As String)
    Dim file As Object, writer As Object
    file = FileAccess().openFileReadWrite(SharedUrl(fileName))
    file.seek(file.getLength())
    writer = NewService("com.sun.star.io.TextOutputStream")
    writer.setOutputStream(file.getOutputStream())
    writer.writeString(content)
    writer.closeOutput()
    file.getInputStream().closeInput()
End Sub
