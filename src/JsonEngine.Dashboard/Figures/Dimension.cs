namespace JsonEngine.Dashboard.Figures;

/// <summary>What calls are split by: the columns that hold it, its handle, and its value in a row.</summary>
internal sealed record Dimension(string[] Columns, Func<EngineExecutionColumns, TextColumn> Handle, Func<EngineExecutionRow, string?> Value)
{
    public static Dimension Model { get; } = new(["engine_id"], e => e.EngineId, e => e.EngineId);

    public static Dimension Task { get; } = new(["task_id"], e => e.TaskId, e => e.TaskId);

    public static Dimension User { get; } = new(["model_call", "model_call.user_id"], e => e.ModelCall.UserId, e => e.ModelCall?.UserId);
}
