using System.Collections.Concurrent;
using PuppeteerSharp;

namespace JsonEngine.Cli.Tests;

/// <summary>The Chromium that is installed, started once for a class of tests. CHROMIUM names one that is not on the path.</summary>
public sealed class Browser : IAsyncDisposable
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome"];

    private IBrowser? _browser;

    public async ValueTask DisposeAsync()
    {
        if (_browser is not null)
        {
            await _browser.DisposeAsync();
        }
    }

    internal async Task<OpenPage> OpenAsync(string fileOrAddress, int width = 1280, string zone = "UTC")
    {
        string? program = Environment.GetEnvironmentVariable("CHROMIUM") ?? (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .SelectMany(directory => Names.Select(name => Path.Combine(directory, name)))
            .FirstOrDefault(File.Exists);
        Repository.Require(program is not null, "Chromium is not installed.");

        // Chromium will not start as root with its sandbox on.
        string[] sandbox = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        _browser ??= await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = program,
            Timeout = 120_000,
            Args =
            [
                .. sandbox, "--disable-gpu", "--disable-quic", "--no-first-run",
                "--disable-background-networking", "--disable-component-update",
                "--disable-sync", "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\"",
            ],
        });

        var address = new Uri(fileOrAddress);
        string own = address.IsFile ? address.AbsoluteUri : address.GetLeftPart(UriPartial.Authority) + "/";
        var page = new OpenPage(await _browser.NewPageAsync());
        page.Tab.Console += (_, e) => page.Faults.Enqueue($"console: {e.Message.Text}");
        page.Tab.PageError += (_, e) => page.Faults.Enqueue($"error: {e.Message}");
        page.Tab.Request += (_, e) =>
        {
            if (!new[] { own, "data:", "blob:" }.Any(start => e.Request.Url.StartsWith(start, StringComparison.Ordinal)))
            {
                page.Faults.Enqueue($"request: {e.Request.Url}");
            }
        };
        await page.Tab.SetViewportAsync(new ViewPortOptions { Width = width, Height = 900 });
        await page.Tab.EmulateTimezoneAsync(zone);
        await page.Tab.GoToAsync(address.AbsoluteUri, timeout: 120_000);
        return page;
    }
}

/// <summary>A tab. Closing it fails the test if the page logged anything, threw, asked elsewhere or is wider than its window.</summary>
internal sealed record OpenPage(IPage Tab) : IAsyncDisposable
{
    public ConcurrentQueue<string> Faults { get; } = [];

    public Task<string[]> TextsAsync(string selector) =>
        Tab.EvaluateFunctionAsync<string[]>("selector => [...document.querySelectorAll(selector)].map(node => node.textContent)", selector);

    /// <summary>How many parts of a card's chart cover some of the screen.</summary>
    public Task<int> MarksAsync(string card) => Tab.EvaluateFunctionAsync<int>(
        "card => [...document.querySelectorAll(`#${card} .mark`)].filter(mark => mark.getBoundingClientRect().width > 0).length", card);

    public async ValueTask DisposeAsync()
    {
        bool overflows = await Tab.EvaluateExpressionAsync<bool>("document.documentElement.scrollWidth > innerWidth");
        await Tab.DisposeAsync();
        Assert.Empty(Faults);
        Assert.False(overflows, "The page scrolls sideways.");
    }
}
