namespace LeNet;

/// <summary>One of the sample's checks on itself failed, so its figures cannot be trusted.</summary>
internal sealed class CheckException(string message) : Exception(message);
