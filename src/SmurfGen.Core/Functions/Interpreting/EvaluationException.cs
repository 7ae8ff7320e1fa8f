namespace SmurfGen.Core.Functions.Interpreting;

/// <summary>
/// The user's code threw, or passed a limit. The message gives the cause and the cure in full sentences.
/// </summary>
public sealed class EvaluationException(string message) : Exception(message);
