namespace JsonEngine.ClickHouse.Http;

/// <summary>The error codes of ClickHouse that are acted on.</summary>
internal static class ErrorCodes
{
    public const int UnknownDatabase = 81;
    public const int ThrowIf = 395;
    public const int AccessDenied = 497;

    private const int NoSuchColumn = 16;
    private const int BadArguments = 36;
    private const int UnknownIdentifier = 47;
    private const int UnknownTable = 60;
    private const int SyntaxError = 62;
    private const int UnknownSetting = 115;
    private const int ReadOnly = 164;
    private const int UnknownUser = 192;
    private const int AddressNotAllowed = 195;
    private const int DatabaseDenied = 291;
    private const int SettingConstrained = 452;
    private const int AuthenticationFailed = 516;
    private const int UncacheableFunction = 704;
    private const int UncacheableTable = 719;
    private const int UncacheableOverflow = 731;

    public static bool IsAboutLogin(int? code) => code is (>= UnknownUser and <= AddressNotAllowed) or AuthenticationFailed;

    /// <summary>Whether the user may not change a setting.</summary>
    public static bool IsAboutSettings(int? code) => code is ReadOnly or SettingConstrained;

    /// <summary>Whether a filter or the query cache in the user's profile can be why a question about the server failed.</summary>
    public static bool MayBeOfProfile(int? code) =>
        code is UnknownIdentifier or UncacheableFunction or UncacheableTable or UncacheableOverflow;

    /// <summary>Whether some server lacks a database, table or column.</summary>
    public static bool IsAboutLayout(int? code) => code is NoSuchColumn or UnknownIdentifier or UnknownTable or UnknownDatabase;

    /// <summary>Whether only a person can mend it. An unknown error is tried again, which does no harm.</summary>
    public static bool IsLasting(int code) => IsAboutLogin(code) || IsAboutLayout(code)
        || code is BadArguments or SyntaxError or UnknownSetting or ReadOnly or DatabaseDenied or SettingConstrained or AccessDenied;
}
