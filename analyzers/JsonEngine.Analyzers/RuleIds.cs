namespace JsonEngine.Analyzers;

internal static class RuleIds
{
    public const string InvalidConstant = "JE1001";
    public const string MalformedJson = "JE1002";
    public const string InvalidJson = "JE1003";
    public const string BrokenReference = "JE1004";
    public const string TierThresholds = "JE1005";
    public const string PercentileOutOfRange = "JE1006";
    public const string PercentileAsFraction = "JE1007";
    public const string PayloadWithoutSerializer = "JE1008";
    public const string CollectorNotDisposed = "JE1009";
    public const string FlushNotAwaited = "JE1010";
    public const string LeavesColumnarPath = "JE1012";
    public const string ColumnAsValue = "JE1013";
    public const string SideEffect = "JE1014";
}
