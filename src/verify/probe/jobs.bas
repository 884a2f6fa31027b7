Option Explicit

' arguments: Jobs or Events, what its members are called, and a name
Function FindInJobSettings(arguments As Variant) As String
    If Not SettingsNodeAt("/org.openoffice.Office.Jobs/" & arguments(0)).hasByName(arguments(2)) Then
        FindInJobSettings = Failure("the office has no " & arguments(1) & " `" & arguments(2) & "`")
    End If
End Function

' arguments: an event
Function FindOfficeEvent(arguments As Variant) As String
    If Not NewService("com.sun.star.frame.GlobalEventBroadcaster").getEvents().hasByName(arguments(0)) Then
        FindOfficeEvent = Failure("the office raises no event by that name")
    End If
End Function

' arguments: the names in a job's context
Function FindJobModule(arguments As Variant) As String
    Dim moduleName As Variant
    For Each moduleName In arguments
        If HasApplication(moduleName) Then Exit Function
    Next
    FindJobModule = Failure("the office has no module `" & arguments(0) & "`")
End Function

' The office has run the job, and keeps quiet if it raised. So it is run again, with the same arguments.
' Whether it can be made is another step's question.
' arguments: the service, the job, the event, its EnvType, and the applications
Function RepeatStartJob(arguments As Variant) As String
    Dim job As Variant, stamps As Object, parts As Variant, environment As Variant, settings As Object, own As Variant, values As Variant, index As Long
    On Error Resume Next
    job = Nothing
    job = NewService(arguments(0))
    On Error Goto 0
    If IsNull(job) Then Exit Function
    If Not HasUnoInterfaces(job, "com.sun.star.task.XJob") Then Exit Function
    stamps = SettingsNodeAt("/org.openoffice.Office.Jobs/Events/" & arguments(2) & "/JobList").getByName(arguments(1))
    ' A job that has finished can switch itself off.
    If stamps.UserTime > stamps.AdminTime Then Exit Function
    parts = Split(Split(arguments(4) & " ", " ")(0) & "=", "=")
    If Not HasApplication(parts(0)) Then Exit Function
    If arguments(3) = "EXECUTOR" Or arguments(2) = "OnStartApp" Then
        environment = Array(NewNamedValue("EnvType", arguments(3)), NewNamedValue("EventName", arguments(2)))
    Else
        environment = Array(NewNamedValue("EnvType", arguments(3)), NewNamedValue("Model", DocumentOf(parts(1))), NewNamedValue("EventName", arguments(2)))
    End If
    settings = SettingsNodeAt("/org.openoffice.Office.Jobs/Jobs").getByName(arguments(1))
    own = settings.getByName("Arguments").getElementNames()
    values = Array()
    If UBound(own) >= 0 Then ReDim values(UBound(own))
    For index = 0 To UBound(own)
        values(index) = NewNamedValue(own(index), settings.getByName("Arguments").getByName(own(index)))
    Next
    own = Array(NewNamedValue("Alias", arguments(1)), NewNamedValue("Service", arguments(0)), NewNamedValue("Context", settings.Context))
    If UBound(values) < 0 Then
        job.execute(Array(JobList("Config", own), JobList("Environment", environment)))
    Else
        job.execute(Array(JobList("Config", own), JobList("JobConfig", values), JobList("Environment", environment)))
    End If
End Function

Function JobList(listName As String, values As Variant) As Object
    Dim made As New com.sun.star.beans.NamedValue
    made.Name = listName
    made.Value = CreateUnoValue("[]com.sun.star.beans.NamedValue", values)
    JobList = made
End Function
