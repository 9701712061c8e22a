using System.ClientModel;
using System.Net;
using System.Text.RegularExpressions;

namespace JsonEngine.AI;

/// <summary>How a call ended. It never holds an error's message, which may quote the prompt.</summary>
internal sealed partial record Outcome(string Status, string? ErrorType = null, int? HttpStatus = null)
{
    public static Outcome Ok { get; } = new("ok");

    public static Outcome Abandoned { get; } = new("abandoned");

    public static Outcome Filtered { get; } = new("filtered", "content_filter");

    public static Outcome Refused { get; } = new("refused", "refusal");

    /// <summary>The outcome of an error that a provider reported within its answer.</summary>
    public static Outcome OfCode(string code) => code switch
    {
        "Refusal" or "refusal" => Refused,
        "content_filter" or "content_policy_violation" or "image_content_policy_violation" => Filtered with { ErrorType = code },
        _ => new("error", code),
    };

    public static Outcome Of(Exception exception, CancellationToken cancellation)
    {
        // A client that has given up retrying throws all attempts together, and the last is how the call ended.
        while (exception is AggregateException { InnerExceptions: [.., var last] })
        {
            exception = last;
        }

        List<Exception> causes = [];
        for (Exception? cause = exception; cause is not null; cause = cause.InnerException)
        {
            causes.Add(cause);
        }

        int? http = causes.Select(HttpStatusOf).FirstOrDefault(code => code is not null);
        string status = cancellation.IsCancellationRequested && causes.Exists(cause => cause is OperationCanceledException) ? "cancelled"
            : http is null && causes.Exists(IsTimeout) ? "timeout"
            : http == 400 && FilteredPrompt().IsMatch(exception.Message) ? Filtered.Status
            : "error";
        return new(status, exception.GetType().Name, http);
    }

    // HttpClient reports its own timeout as a cancellation that the caller did not ask for. The name is Polly's.
    private static bool IsTimeout(Exception exception) =>
        exception is OperationCanceledException or TimeoutException || exception.GetType().Name == "TimeoutRejectedException";

    private static int? HttpStatusOf(Exception exception) => exception switch
    {
        ClientResultException { Status: >= 100 and int status } => status,
        HttpRequestException { StatusCode: { } status } => (int)status,

        // We do not depend on these clients, so their messages must tell.
        _ when exception.GetType().Namespace is "Anthropic.Exceptions" or "Azure"
            && StatusInMessage().Match(exception.Message) is { Success: true } match
            && Enum.TryParse(match.Groups["status"].ValueSpan, out HttpStatusCode status) => (int)status,
        _ => null,
    };

    [GeneratedRegex(@"\A(?:Status Code: (?<status>\w+)|(?:HTTP )?(?<status>[1-5][0-9][0-9])\b)|\nStatus: (?<status>[0-9]{3})\b")]
    private static partial Regex StatusInMessage();

    [GeneratedRegex(@"\AHTTP 400 \([^)\n]*content_(?:filter|policy_violation)\)|^ErrorCode: content_filter", RegexOptions.Multiline)]
    private static partial Regex FilteredPrompt();
}
