using Microsoft.AspNetCore.Http;

namespace JsonEngine.Dashboard.Web;

/// <summary>A request that is not served. The message is for the viewer.</summary>
internal sealed class RequestException(string message, int status = StatusCodes.Status400BadRequest) : Exception(message)
{
    public int Status => status;
}
