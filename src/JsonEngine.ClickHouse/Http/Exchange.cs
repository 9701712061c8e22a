using System.Globalization;
using System.Net;
using System.Text;
using System.Text.RegularExpressions;

namespace JsonEngine.ClickHouse.Http;

/// <summary>
/// One request and its reply. Whatever goes wrong on the way, except cancellation, ends as a <see cref="ClickHouseException"/>.
/// </summary>
internal sealed partial class Exchange(Endpoint endpoint, TimeSpan timeout, CancellationToken cancellation) : IDisposable
{
    private const int MostErrorBytes = 16 << 10;
    private const int MostErrorCharacters = 2000;
    private const int MostRedirects = 5;

    // A proxy that refuses a body may hang up while it is being sent, and its reason would be lost. So a large one is announced first.
    private const int AnnouncedBytes = 256 << 10;

    private static readonly HttpClient Remote = NewClient(useProxy: true);
    private static readonly HttpClient Loopback = NewClient(useProxy: false);

    private readonly CancellationTokenSource _patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    private HttpResponseMessage? _response;
    private Stream _body = Stream.Null;

    public async Task SendAsync(HttpContent content, IEnumerable<KeyValuePair<string, string>> settings)
    {
        var target = endpoint;
        for (int redirects = 0; ; redirects++)
        {
            // Disposing a request would dispose its content, which a redirect needs again.
            var request = new HttpRequestMessage(HttpMethod.Post, target.UriWith(settings)) { Content = content };
            request.Headers.Authorization = target.Authorization;
            request.Headers.ExpectContinue = content.Headers.ContentLength > AnnouncedBytes;
            var client = target.Address.IsLoopback ? Loopback : Remote;
            _response =
                await Guarded(token => client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, token)).ConfigureAwait(false);
            if ((int)_response.StatusCode is not (>= 300 and < 400) || _response.Headers.Location is not { } location)
            {
                break;
            }

            target = Follow(target, new Uri(target.Address, location), redirects);
            _response.Dispose();
            _response = null;
        }

        _body = await Guarded(_response.Content.ReadAsStreamAsync).ConfigureAwait(false);
        if (_response.StatusCode != HttpStatusCode.OK)
        {
            throw Failure(await ReadRestAsync().ConfigureAwait(false));
        }
    }

    public Task<int> ReadAsync(Memory<byte> buffer) => Guarded(token => _body.ReadAsync(buffer, token).AsTask());

    /// <summary>What is left of a reply that is known to be an error. A server may hang up right after it.</summary>
    public async Task<string> ReadRestAsync()
    {
        byte[] text = new byte[MostErrorBytes];
        int length = 0;
        try
        {
            while (length < text.Length && await ReadAsync(text.AsMemory(length)).ConfigureAwait(false) is > 0 and int read)
            {
                length += read;
            }
        }
        catch (ClickHouseException) when (length > 0 || _response!.StatusCode != HttpStatusCode.OK)
        {
            // What did arrive says more than the broken connection.
        }

        return Encoding.UTF8.GetString(text, 0, length);
    }

    /// <summary>The error that a reply stands for, wherever in it the server's message starts.</summary>
    public ClickHouseException Failure(string reply)
    {
        int status = (int)_response!.StatusCode;
        bool isBusy = status is 408 or 429 or 503;
        if (ServerError().Matches(reply) is not [var error, ..])
        {
            return status == (int)HttpStatusCode.OK
                ? Error($"The reply of {endpoint} is cut short, or is not from ClickHouse.", isTransient: true, null)
                : Error($"{endpoint} answered with HTTP {status}: {Shown(reply)}", isTransient: isBusy || status >= 500, null);
        }

        int code = int.Parse(error.Groups[1].ValueSpan, CultureInfo.InvariantCulture);
        string advice = ErrorCodes.IsAboutLogin(code)
            ? $" Set {ClickHouseOptions.UserVariable} and {ClickHouseOptions.PasswordVariable}."
            : "";
        return Error(
            $"ClickHouse at {endpoint} reports: {Shown(reply[error.Index..])}{advice}", isBusy || !ErrorCodes.IsLasting(code), code);

        // A date is counted from the sender's own clock, where it tells that.
        ClickHouseException Error(string message, bool isTransient, int? code) => new(message, isTransient, code)
        {
            IsTooLarge = status == (int)HttpStatusCode.RequestEntityTooLarge,
            RetryAfter = _response.Headers.RetryAfter is { } after
                ? after.Delta ?? after.Date - (_response.Headers.Date ?? DateTimeOffset.UtcNow)
                : null,
        };
    }

    public void Dispose()
    {
        _response?.Dispose();
        _patience.Dispose();
    }

    // Its own redirects could turn an insert into a GET that succeeds. Idle connections are given up before the server does so.
    private static HttpClient NewClient(bool useProxy) => new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseCookies = false,
        UseProxy = useProxy,
        ConnectTimeout = TimeSpan.FromSeconds(15),
        PooledConnectionIdleTimeout = TimeSpan.FromSeconds(2),
        PooledConnectionLifetime = TimeSpan.FromMinutes(5),
    })
    {
        Timeout = Timeout.InfiniteTimeSpan,
    };

    [GeneratedRegex(@"Code: ([0-9]{1,5})[.,] ")]
    private static partial Regex ServerError();

    // Only 307 and 308 ask for the same request again.
    private Endpoint Follow(Endpoint from, Uri target, int redirects)
    {
        int status = (int)_response!.StatusCode;
        string shown = from.WithoutSecrets(target.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped));
        return (status is 307 or 308 && redirects < MostRedirects ? from.RedirectedTo(target) : null) ?? throw new ClickHouseException(
            $"{from} redirects to {shown} with HTTP {status}. If that is the server, give it as the URL. Only 307 and 308 are followed, "
            + $"{MostRedirects} times at most, never from https to http, and with a user or password only within one server.",
            isTransient: false);
    }

    private string Shown(string reply)
    {
        string text = endpoint.WithoutSecrets(reply).Split("\r\n")[0].Replace(", e.what() = DB::Exception", "", StringComparison.Ordinal);
        text = string.Join(' ', text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries));
        return text.Length <= MostErrorCharacters ? text : $"{text[..MostErrorCharacters]}...";
    }

    private async Task<T> Guarded<T>(Func<CancellationToken, Task<T>> step)
    {
        _patience.CancelAfter(timeout);
        try
        {
            return await step(_patience.Token).ConfigureAwait(false);
        }
        catch (Exception error) when (error is HttpRequestException or IOException or OperationCanceledException)
        {
            cancellation.ThrowIfCancellationRequested();
            string cause = error is OperationCanceledException
                ? "it took too long to answer."
                : endpoint.WithoutSecrets(error.GetBaseException().Message);
            string what = _response is null
                ? $"No answer from ClickHouse at {endpoint}"
                : $"The reply of ClickHouse at {endpoint} broke off";
            throw new ClickHouseException($"{what}: {cause}", isTransient: true, innerException: error);
        }
        finally
        {
            _patience.CancelAfter(Timeout.InfiniteTimeSpan);
        }
    }
}
