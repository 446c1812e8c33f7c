import { dismiss, type Notice, notices } from "../state/notices";
import { Icon, IconButton } from "../ui/Icon";
import { Prose } from "../ui/text";

function Banner({ topic, tone, message, action }: Notice) {
  return (
    <div class={`notice ${tone}`} role={tone === "error" ? "alert" : undefined}>
      {tone !== "info" && <Icon name={tone} />}
      <p>
        <Prose text={message} />{" "}
        {action && (
          <button type="button" class="link" onClick={action.run}>
            {action.label}
          </button>
        )}
      </p>
      <IconButton icon="close" label="Dismiss" onClick={() => dismiss(topic)} />
    </div>
  );
}

export function Notices() {
  return (
    <div class="notices" aria-live="polite">
      {notices.value.map((notice) => (
        <Banner key={notice.topic} {...notice} />
      ))}
    </div>
  );
}
