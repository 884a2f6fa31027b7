Option Explicit

' Looks into each application that the office has, until one has what is sought.
' arguments: the applications as service=factory, and then what the lookup takes
Function SeekInApplications(lookup As String, arguments As Variant) As String
    Dim pair As Variant, parts As Variant, frame As Object, isFound As Boolean, tried As Long, lacking As Long
    For Each pair In Split(arguments(0), " ")
        parts = Split(pair & "=", "=")
        If HasApplication(parts(0)) Then
            frame = DocumentOf(parts(1)).CurrentController.Frame
            Select Case lookup
                Case "menu" : isFound = MenuBarHas(frame, parts(1), arguments)
                Case "toolbar" : isFound = ToolbarHas(frame, arguments)
                Case "dispatcher" : isFound = FrameTakes(frame, arguments(1))
            End Select
            If isFound Then Exit Function
            tried = tried + 1
        Else
            lacking = lacking + 1
        End If
    Next
    SeekInApplications = IIf(lacking = 0, "in none", "not in those that are installed")
    If tried = 0 Then SeekInApplications = "no application"
End Function
